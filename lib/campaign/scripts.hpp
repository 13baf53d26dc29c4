// The two job scripts: that of an array's tasks, and that of the merge.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "campaign/process.hpp"

namespace torsamp::campaign {

/// How an array's tasks share the replicas evenly. There are no more tasks than replicas.
struct Shares {
  std::int64_t replicas = 1, tasks = 1;

  std::int64_t first_replica(std::int64_t task) const { return task * replicas / tasks; }
  std::int64_t task_of(std::int64_t replica) const {
    return ((replica + 1) * tasks - 1) / replicas;
  }
};

struct Script {
  std::vector<Words> options;  // for sbatch, by line of the script's head; the later ones win
  std::string body;

  std::string text() const;
};

/// The body of a task, which runs `command` on its share and requeues itself if that stops early.
std::string task_body(const Words& command, const Shares& shares);

/// The shares that a task's script was written for.
std::optional<Shares> shares_in(const std::string& script);

/// The body of the job that merges a run into result.h5 in its directory.
std::string merge_body(const std::filesystem::path& program,
                       const std::filesystem::path& directory);

/// The option that sends a job's log into the folder, as NAME.log or NAME-TASK.log.
std::string log_option(const std::filesystem::path& folder, const std::string& name, bool by_task);

}  // namespace torsamp::campaign
