#pragma once

#include "sampling/description.hpp"
#include "trajectory/files.hpp"
#include "trajectory/units.hpp"

namespace torsamp::trajectory {

/// Orientations with a larger z are out of the plane. Six digits leave less.
inline constexpr double out_of_plane = 1e-4;

/// What a trajectory's numbers are taken to mean.
struct Interpretation {
  sampling::Description description;  // with time in frames, and the assumptions as provenance
  Units units;
  int torque_components = 0;  // that every frame must have
};

/// From the options and the first few frames. Asks for an option where these leave a doubt.
Interpretation interpret(const Trajectory& trajectory, const Options& options);

}  // namespace torsamp::trajectory
