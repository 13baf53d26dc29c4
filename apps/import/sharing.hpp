// Dealing trajectories out to ranks.
#pragma once

#include <vector>

#include "ensemble/world.hpp"
#include "trajectory/files.hpp"

namespace torsamp::cli {

/// Rank 0's trajectories, on every rank.
std::vector<trajectory::Trajectory> broadcast_trajectories(
    const std::vector<trajectory::Trajectory>& trajectories, const ensemble::World& world);

/// This rank's positions in the list. Rank 0 deals, the largest first, to the rank with the fewest
/// bytes: a file that is still growing must not look different to two ranks.
std::vector<std::size_t> share_of(const std::vector<trajectory::Trajectory>& trajectories,
                                  const ensemble::World& world);

}  // namespace torsamp::cli
