#pragma once

#include <functional>
#include <vector>

#include "sampling/dataset.hpp"
#include "trajectory/files.hpp"

namespace torsamp::trajectory {

/// A trajectory as one replica.
struct Sampled {
  sampling::Description description;  // its provenance is every note and warning
  sampling::ReplicaId id;
  std::vector<sampling::Block> blocks;
};

/// Reads the trajectory from end to end, holding one frame at a time. `each_frame` may throw to
/// stop it.
Sampled sample(const Trajectory& trajectory, const Options& options,
               const std::function<void()>& each_frame = {});

}  // namespace torsamp::trajectory
