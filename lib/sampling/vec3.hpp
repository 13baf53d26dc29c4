#pragma once

#include <array>

namespace torsamp::sampling {

using Vec3 = std::array<double, 3>;

constexpr double dot(const Vec3& a, const Vec3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

constexpr Vec3 scaled(const Vec3& a, double factor) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace torsamp::sampling
