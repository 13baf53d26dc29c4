#pragma once

#include <functional>
#include <optional>

#include "physics/bodies/bodies.hpp"
#include "sampling/walls.hpp"

namespace torsamp::physics {

/// Random bodies that overlap neither each other nor the walls, or nothing if `keep_going` says no.
/// Throws BlowUp.
std::optional<Bodies> random_start(const study::Study& study, const sampling::Walls& walls,
                                   std::int64_t replica, const std::function<bool()>& keep_going);

/// Parallel bodies on the loosest of several lattices. Refuses a study in which they do not fit.
Bodies aligned_start(const study::Study& study, const sampling::Walls& walls, std::int64_t replica);

}  // namespace torsamp::physics
