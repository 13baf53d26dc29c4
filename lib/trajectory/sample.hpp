#pragma once

#include <functional>

#include "trajectory/body_sampler.hpp"
#include "trajectory/interpretation.hpp"

namespace torsamp::trajectory {

/// Reads the trajectory from end to end, holding one frame at a time. `each_frame` may throw to
/// stop it.
Sampled sample(const Trajectory& trajectory, const Interpretation& meaning,
               const std::function<void()>& each_frame = {});

}  // namespace torsamp::trajectory
