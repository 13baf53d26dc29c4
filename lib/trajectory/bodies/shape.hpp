// Which of a body's three axes its shape or its inertia singles out.
#pragma once

#include <cmath>

#include "sampling/vec3.hpp"

namespace torsamp::trajectory {

/// The first three are body axes, numbered as in Options::body_axis.
enum class OddAxis { x, y, z, sphere, triaxial };

inline bool is_axis(OddAxis axis) { return axis <= OddAxis::z; }

/// Sizes that differ by less than this fraction are equal. A dump's six digits leave less.
inline constexpr double same_size = 1e-4;

inline bool are_alike(double a, double b) { return std::abs(a - b) <= same_size * std::abs(a); }

/// The odd one of three sizes or moments: a rod's longest axis, or a disc's shortest.
inline OddAxis odd_axis(const sampling::Vec3& size) {
  if (are_alike(size[0], size[1]))
    return are_alike(size[0], size[2]) ? OddAxis::sphere : OddAxis::z;
  if (are_alike(size[0], size[2])) return OddAxis::y;
  return are_alike(size[1], size[2]) ? OddAxis::x : OddAxis::triaxial;
}

/// In a plane, the size along z means nothing.
inline OddAxis longer_axis(double along_x, double along_y) {
  if (are_alike(along_x, along_y)) return OddAxis::sphere;
  return along_x > along_y ? OddAxis::x : OddAxis::y;
}

}  // namespace torsamp::trajectory
