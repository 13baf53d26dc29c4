// The options that a user gives for sbatch. Most are passed on as they are. Those that submitting
// must itself set, or know of, are taken out and merged with its own.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "campaign/process.hpp"

namespace torsamp::campaign {

/// Indices of an array's tasks.
using Tasks = std::set<std::int64_t>;

struct SbatchOptions {
  Words for_array;
  Words for_merge;  // without those that hold the array or lay out its ranks

  std::optional<Tasks> only_tasks;       // the list of --array, if it has one
  std::optional<std::int64_t> throttle;  // the %N of --array
  std::string dependency;                // of --dependency
  std::string clusters;                  // of -M or its variables; empty for the local cluster
};

/// Refuses a word that belongs to no option, and an --array beyond the number of `tasks`.
SbatchOptions read_sbatch_options(const Words& words, std::int64_t tasks);

/// The tasks as --array takes them, such as "0,2-4".
std::string format_tasks(const Tasks& tasks);

}  // namespace torsamp::campaign
