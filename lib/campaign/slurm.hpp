// What torsamp asks of SLURM: the user's jobs, and to take a new one.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "campaign/scripts.hpp"

namespace torsamp::campaign {

/// A job, or one task of an array, that waits or runs.
struct QueueEntry {
  std::string job;
  std::int64_t task = 0;  // 0 for a job that is no array
  bool ending = false;    // it is over, and SLURM is cleaning up; it may yet be requeued
  std::filesystem::path script;
};

/// All of the user's jobs on these clusters, or on the local one if none is named. No SQUEUE_*
/// variable filters them.
std::vector<QueueEntry> read_queue(const std::string& clusters);

struct Accepted {
  std::string job;
  std::string cluster;  // empty unless the options chose among clusters
  Words remarks;        // what sbatch said besides
};

/// Writes the script to `path` and submits it. Its options are repeated on the command line, where
/// no SBATCH_* variable can override them.
Accepted submit_script(const Script& script, const std::filesystem::path& path);

}  // namespace torsamp::campaign
