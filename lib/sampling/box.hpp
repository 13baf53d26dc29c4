#pragma once

#include <array>

#include "sampling/vec3.hpp"

namespace torsamp::sampling {

/// A rectangular box with a corner at the origin. Walls close an axis that is not periodic.
struct Box {
  Vec3 edges{};  // 0 along z in a plane, and along every axis where there is no box
  std::array<bool, 3> periodic{true, true, true};

  double operator[](int axis) const { return edges[axis]; }

  /// The area in a plane; 0 if there is no box.
  double volume() const { return edges[0] * edges[1] * (edges[2] > 0 ? edges[2] : 1); }

  bool operator==(const Box&) const = default;
};

}  // namespace torsamp::sampling
