#pragma once

#include "ensemble/status/monitor.hpp"
#include "ensemble/world.hpp"

namespace torsamp::ensemble {

enum class Outcome { done, target_reached, stopped };

/// Does the job on all ranks, each of which returns the same, or throws through World::together().
/// A replica that blew up, or whose file is damaged, is a failure once the others are done.
Outcome run(const Job& job, World& world, const Observer& observer);

}  // namespace torsamp::ensemble
