#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sampling/vec3.hpp"

namespace torsamp::trajectory {

/// What was found while bodies were made, besides the bodies. Censuses add.
struct Census {
  std::set<std::string> types;    // of the bodies
  std::int64_t unoriented = 0;    // left out: spheres, and zero quaternions or dipoles
  std::int64_t constituents = 0;  // left out: parts of rigid bodies
  std::int64_t stretched = 0;     // quaternions that were far from unit length
};

/// The chosen bodies of one frame, in the laboratory's frame.
struct Bodies {
  std::int64_t step = 0;
  std::optional<double> time;
  std::vector<sampling::Vec3> u, torque;    // u is of unit length
  std::array<std::string, 3> axis_reasons;  // why x, y or z served as a body's axis, if it did
  Census census;
};

}  // namespace torsamp::trajectory
