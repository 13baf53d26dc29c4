#pragma once

#include "ensemble/job.hpp"

namespace torsamp::ensemble {

/// Bytes that one of `ranks` ranks needs, which together have `replicas` to do. The defaults stand
/// for a rank that runs alone. It can be asked before the physics is checked.
double memory_of_rank(const study::Study& study, int rank = 0, int ranks = 1, int group_size = 1,
                      std::int64_t replicas = 1, bool has_target = false);

struct Remaining {
  std::vector<std::int64_t> replicas;  // none if the job's target has been reached
  double steps = 0;
  std::vector<std::string> warnings;  // of damaged files, whose replicas are not listed
};

/// What the job has yet to do. Refuses a directory that holds another study, and changes nothing.
Remaining remaining_work(const Job& job);

struct Cost {
  double seconds_per_step = 0;   // infinite if no step could be timed
  double bytes_per_replica = 0;  // on disk, when it is finished
};

/// From half a second of the first replica, sampling included. Throws physics::BlowUp.
Cost measure_cost(Job job);

}  // namespace torsamp::ensemble
