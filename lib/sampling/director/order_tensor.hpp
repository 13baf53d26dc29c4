// The order tensor of a set of axes, and its principal axes in closed form.
#pragma once

#include <algorithm>

#include "sampling/director/vector_math.hpp"
#include "sampling/frame.hpp"

namespace torsamp::sampling {

/// Σ (uu - 1/3), which is symmetric and has no trace.
struct OrderTensor {
  double xx, yy, xy, xz, yz;

  double zz() const { return -xx - yy; }

  Vec3 operator*(const Vec3& v) const {
    return {xx * v[0] + xy * v[1] + xz * v[2], xy * v[0] + yy * v[1] + yz * v[2],
            xz * v[0] + yz * v[1] + zz() * v[2]};
  }

  OrderTensor without(const Vec3& u) const {
    return {xx - (u[0] * u[0] - 1.0 / 3), yy - (u[1] * u[1] - 1.0 / 3), xy - u[0] * u[1],
            xz - u[0] * u[2], yz - u[1] * u[2]};
  }

  /// Viète's solution is 2 a cos(θ/3), where 6 a² is the trace of the tensor's square and 2 a³ cos
  /// θ its determinant. With y² = 1 + cos(θ/3) that becomes 2 y³ - 3 y = √(1 + cos θ), whose root
  /// is never double, so three of Newton's steps reach it from a straight line through its ends.
  double largest_eigenvalue() const {
    const double a = std::sqrt((xx * xx + yy * yy + xx * yy + xy * xy + xz * xz + yz * yz) / 3);
    const double determinant =
        xx * (yy * zz() - yz * yz) - xy * (xy * zz() - yz * xz) + xz * (xy * yz - yy * xz);
    const double right = std::sqrt(std::abs(1 + determinant / (2 * a * a * a + tiny)));
    double y = 1.23 + 0.134 * right;
    for (int step = 0; step < 3; ++step) y = (4 * y * y * y + right) / (6 * y * y - 3);
    return 2 * a * (y * y - 1);
  }

  /// The eigenvector of that eigenvalue λ. Every column of the adjugate of the tensor less λ is
  /// along it, and the one with the largest diagonal entry is the most exact.
  Vec3 director() const {
    const double lambda = largest_eigenvalue(), a = xx - lambda, b = yy - lambda, c = zz() - lambda;
    const double on_x = b * c - yz * yz, on_y = a * c - xz * xz, on_z = a * b - xy * xy;
    const double off_xy = xz * yz - xy * c, off_xz = xy * yz - xz * b, off_yz = xy * xz - yz * a;
    const auto column = [&](double first, double second, double third) {
      const double of_two = on_x > on_y ? first : second;
      return (on_x > on_y ? on_x : on_y) > on_z ? of_two : third;
    };
    const Vec3 n{column(on_x, off_xy, off_xz), column(off_xy, on_y, off_yz),
                 column(off_xz, off_yz, on_z) + tiny};
    return scaled(n, 1 / std::sqrt(dot(n, n)));
  }

  /// The eigenvector of the middle eigenvalue, given the director n.
  Vec3 second_axis(const Vec3& n) const {
    // Any two axes across n will do; these are Duff's (J. Comput. Graph. Tech. 6, 2017).
    const double sign = std::copysign(1.0, n[2]), h = -1 / (sign + n[2]);
    const Vec3 a{1 + sign * n[0] * n[0] * h, sign * n[0] * n[1] * h, -sign * n[0]}, b = cross(n, a);
    // In their plane the axis lies at half the angle of (p, q).
    const double p = dot(a, *this * a) - dot(b, *this * b), q = 2 * dot(a, *this * b);
    const double larger = std::sqrt(p * p + q * q) + std::abs(p) + tiny;
    const double norm = 1 / std::sqrt(larger * larger + q * q);
    const double c = norm * (p < 0 ? q : larger), s = norm * (p < 0 ? larger : q);
    return {c * a[0] + s * b[0], c * a[1] + s * b[1], c * a[2] + s * b[2]};
  }
};

OrderTensor order_tensor(const Components& u);

/// Σ exp(i fold φ) of axes in a plane, for a fold of 1, 2, 4 or 6.
Phasor planar_order(const Components& u, int fold);

/// The frame's nematic order about its own director: the largest eigenvalue of ⟨(3uu - 1) / 2⟩, or
/// in a plane |⟨exp(2iφ)⟩|. N random axes give about 1/√N.
double nematic_order(const Frame& frame, int dimensions);

/// z to the power 1, 2, 4 or 6.
template <int power>
Phasor raised(const Phasor& z) {
  if constexpr (power == 1) return z;
  const Phasor square = z * z;
  return power == 2 ? square : power == 4 ? square * square : square * square * square;
}

}  // namespace torsamp::sampling
