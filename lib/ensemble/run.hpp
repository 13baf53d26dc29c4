#pragma once

#include "ensemble/status/outcome.hpp"
#include "ensemble/world.hpp"

namespace torsamp::ensemble {

/// Does the jobs, whose directories must have been laid out: one, or the points of a sweep. They
/// have the same options, such as the deadline. Every rank returns the same, or throws through
/// World::together(). A replica that blew up, or whose file is damaged, is a failure once the
/// others are done.
Outcome run(std::span<const Job> jobs, World& world, const Observer& observer);

}  // namespace torsamp::ensemble
