#pragma once

#include "ensemble/status/monitors.hpp"

namespace torsamp::ensemble {

enum class Outcome {
  done,     // or the target was reached
  stopped,  // early, with everything saved
};

/// What came of a run, from monitors that have finished. It tells the observer of a target that was
/// reached or missed. Once nothing is left to do, it throws if a replica blew up or is damaged.
Outcome conclude(std::span<const Job> jobs, Monitors& monitors, const Observer& observer);

}  // namespace torsamp::ensemble
