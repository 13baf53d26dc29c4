// Real spherical harmonics, orthonormal on the sphere, without the Condon-Shortley phase:
// Y(l, m) goes with cos mφ for m >= 0 and with sin |m|φ for m < 0.
#pragma once

#include <span>
#include <vector>

#include "sampling/vec3.hpp"

namespace torsamp::sampling {

constexpr int harmonic_index(int l, int m) { return l * (l + 1) + m; }
constexpr int harmonic_count(int degree) { return (degree + 1) * (degree + 1); }

class Harmonics {
 public:
  explicit Harmonics(int degree);

  /// Adds Y(u) to `values` and t·RY(u) to `torques`, for every harmonic. R = u × ∇.
  void add(const Vec3& u, const Vec3& t, std::span<double> values, std::span<double> torques) const;

  /// Y(u) for every harmonic.
  std::vector<double> operator()(const Vec3& u) const;

 private:
  int degree_;
  std::vector<double> rise_, fall_;  // coefficients of the recurrence in l, by harmonic_index
};

}  // namespace torsamp::sampling
