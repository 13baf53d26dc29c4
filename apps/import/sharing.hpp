// Dealing trajectories out to ranks.
#pragma once

#include "ensemble/world.hpp"
#include "trajectory/files/grouping.hpp"

namespace torsamp::cli {

/// Gives every rank the trajectories of rank 0, and returns this rank's positions in that list.
/// Rank 0 alone deals: a file that is still growing must not look different to two ranks.
std::vector<std::size_t> share_out(std::vector<trajectory::Trajectory>& all,
                                   const ensemble::World& world);

}  // namespace torsamp::cli
