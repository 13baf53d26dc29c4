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
  /// Checks the memory of one rank, and the physics. A study that was begun in `output`, which may
  /// be empty, goes on with what was decided for it then.
  Job(study::Study as_read, std::filesystem::path output);

  /// Makes the directory, or extends its plan. If another task began the study in the meantime, the
  /// job adopts what that one decided.
  void lay_out();

  /// Whether some task has found the error to be below the job's target.
  bool target_reached() const;

  study::Study study;
  sampling::Description description;
  store::Plan plan;
  store::Plan whole_plan;  // after lay_out(): the directory's, which may ask for more
  store::RunDirectory directory;

  Range range;
  double deadline = std::numeric_limits<double>::infinity();  // on the clock of wall_seconds()
  double checkpoint_every = 60;                               // seconds
  std::optional<double> target_error;
  int group_size = default_group_size;

  bool needs_work(const store::ReplicaHeader& header) const {
    return header.failure.empty() && header.samples < plan.samples;
  }

 private:
  void settle(const std::optional<sampling::Description>& begun);

  study::Study as_read_;
};

}  // namespace torsamp::ensemble
