#pragma once

#include <array>

#include "sampling/vec3.hpp"

namespace torsamp::trajectory {

/// w, i, j, k. It turns the body's frame into the laboratory's.
using Quaternion = std::array<double, 4>;

/// Quaternions and directions with a smaller square are zero. A dipole in SI units is far larger.
inline constexpr double zero_square = 1e-200;

constexpr double square_of(const Quaternion& q) {
  return q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
}

/// Where the body's axis 0, 1 or 2 points. The quaternion may have any length but zero.
constexpr sampling::Vec3 turned_axis(const Quaternion& q, int axis) {
  // This is one column of the rotation matrix; the others follow by cycling the axes.
  const int second = (axis + 1) % 3, third = (axis + 2) % 3;
  const double w = q[0], a = q[1 + axis], b = q[1 + second], c = q[1 + third];
  const double scale = 1 / (w * w + a * a + b * b + c * c);
  sampling::Vec3 u{};
  u[axis] = scale * (w * w + a * a - b * b - c * c);
  u[second] = scale * 2 * (a * b + w * c);
  u[third] = scale * 2 * (a * c - w * b);
  return u;
}

}  // namespace torsamp::trajectory
