#pragma once

#include <limits>
#include <optional>

#include "ensemble/range.hpp"
#include "sampling/description.hpp"
#include "store/run_directory.hpp"
#include "study/study.hpp"

namespace torsamp::ensemble {

/// Ranks per reducer. docs/cluster.md has the measurement behind it.
inline constexpr int default_group_size = 16;

/// For estimates of size: a replica has fewer blocks than this up to 1e11 times sampling.shortest.
inline constexpr double most_blocks = 100;

/// A study, and which part of it to do where.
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
  store::Plan whole_plan;  // the directory's, which may ask for more
  store::RunDirectory directory;

  std::string label;  // of a point of a sweep
  Range range;
  double deadline = std::numeric_limits<double>::infinity();  // on the clock of wall_seconds()
  double checkpoint_every = 60;                               // seconds
  std::optional<double> target_error;
  int group_size = default_group_size;

  bool needs_work(const store::ReplicaHeader& header) const {
    return header.failure.empty() && header.samples < plan.samples;
  }

  bool has_every_replica() const { return range.size() == whole_plan.replicas; }

  /// A message, with the label in front if there is one.
  std::string about(const std::string& text) const {
    return label.empty() ? text : label + ": " + text;
  }

 private:
  void settle(const std::optional<store::StoredStudy>& begun);

  study::Study as_read_;
};

}  // namespace torsamp::ensemble
