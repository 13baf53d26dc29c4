#pragma once

#include "sampling/description.hpp"
#include "trajectory/files/grouping.hpp"
#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {

/// What a trajectory's numbers are taken to mean.
struct Interpretation {
  sampling::Description description;  // with time in frames, and the assumptions as provenance
  Contents contents;                  // of the first frame
  int torque_components = 0;          // that every frame must have
};

/// From the options and the first few frames. Asks for an option where these leave a doubt.
Interpretation interpret(const Trajectory& trajectory, const Options& options);

}  // namespace torsamp::trajectory
