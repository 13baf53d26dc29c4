#include "sampling/harmonics.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace torsamp::sampling {

// Y(l, ±m) = Q(l, m, uz) times Re or Im (ux + i uy)^m, where Q is a polynomial:
// Q(l) = rise uz Q(l - 1) - fall Q(l - 2), starting from the constant Q(m), which is kept in rise.
Harmonics::Harmonics(int degree)
    : degree_(degree), rise_(harmonic_count(degree)), fall_(harmonic_count(degree)) {
  double diagonal = std::sqrt(0.25 / std::numbers::pi);
  for (int m = 0; m <= degree; ++m) {
    if (m > 0) diagonal *= std::sqrt((2.0 * m + 1) / (2.0 * m));
    rise_[harmonic_index(m, m)] = m == 0 ? diagonal : std::numbers::sqrt2 * diagonal;
    for (int l = m + 1; l <= degree; ++l) {
      const int k = harmonic_index(l, m);
      rise_[k] = std::sqrt((4.0 * l * l - 1) / (l * l - m * m));
      fall_[k] = l > m + 1 ? rise_[k] / rise_[harmonic_index(l - 1, m)] : 0;
    }
  }
}

// t·RY = (t × u)·∇Y is the derivative of Y along w = t × u, so each d-variable below is the
// derivative of its namesake along w. Nothing is singular at the poles.
void Harmonics::add(const Vec3& u, const Vec3& t, std::span<double> values,
                    std::span<double> torques) const {
  const Vec3 w = cross(t, u);
  double re = 1, im = 0, d_re = 0, d_im = 0;
  for (int m = 0; m <= degree_; ++m) {
    double q = rise_[harmonic_index(m, m)], dq = 0, q_before = 0, dq_before = 0;
    for (int l = m; l <= degree_; ++l) {
      const int k = harmonic_index(l, m);
      if (l > m) {
        dq_before = std::exchange(dq, rise_[k] * (w[2] * q + u[2] * dq) - fall_[k] * dq_before);
        q_before = std::exchange(q, rise_[k] * u[2] * q - fall_[k] * q_before);
      }
      values[k] += q * re;
      torques[k] += dq * re + q * d_re;
      if (m == 0) continue;
      values[harmonic_index(l, -m)] += q * im;
      torques[harmonic_index(l, -m)] += dq * im + q * d_im;
    }
    d_re = (m + 1) * (re * w[0] - im * w[1]);
    d_im = (m + 1) * (re * w[1] + im * w[0]);
    im = std::exchange(re, re * u[0] - im * u[1]) * u[1] + im * u[0];
  }
}

std::vector<double> Harmonics::operator()(const Vec3& u) const {
  std::vector<double> values(rise_.size()), unused(rise_.size());
  add(u, {}, values, unused);
  return values;
}

}  // namespace torsamp::sampling
