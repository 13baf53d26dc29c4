#pragma once

#include "ensemble/job.hpp"

namespace torsamp::ensemble {

/// Bytes that the busiest of that many ranks needs. It can be asked before the physics is checked.
double memory_per_rank(const study::Study& study, int ranks_per_reducer);

struct Cost {
  double seconds_per_step = 0;   // infinite if no step could be timed
  double bytes_per_replica = 0;  // on disk, when it is finished
};

/// From half a second of the first replica, sampling included. Throws physics::BlowUp.
Cost measure_cost(Job job);

}  // namespace torsamp::ensemble
