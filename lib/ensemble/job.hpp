#pragma once

#include <limits>
#include <optional>

#include "sampling/description.hpp"
#include "store/run_directory.hpp"
#include "study/study.hpp"

namespace torsamp::ensemble {

/// Replicas first to last, both included.
struct Range {
  std::int64_t first = 0, last = std::numeric_limits<std::int64_t>::max();

  bool contains(std::int64_t index) const { return index >= first && index <= last; }
};

/// Ranks per reducer. docs/cluster.md has the measurement behind it.
inline constexpr int default_group_size = 16;

/// One call of `run`: a study, and which part of it to do where.
struct Job {
  /// Checks the physics.
  Job(study::Study checked_study, std::filesystem::path output);

  study::Study study;
  sampling::Description description;
  store::Plan plan;
  store::RunDirectory directory;

  Range range;
  double deadline = std::numeric_limits<double>::infinity();  // on the clock of wall_seconds()
  double checkpoint_every = 60;                               // seconds
  std::optional<double> target_error;
  int group_size = default_group_size;

  bool needs_work(const store::ReplicaHeader& header) const {
    return header.failure.empty() && header.samples < plan.samples;
  }
};

}  // namespace torsamp::ensemble
