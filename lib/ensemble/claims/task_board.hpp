// Each reducer keeps a small file in tasks/ current. It tells `status` how far the replicas are,
// and tells other runs that their owner is alive.
#pragma once

#include <atomic>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ensemble/range.hpp"
#include "store/run_directory.hpp"

namespace torsamp::ensemble {

enum class Life {
  alive,
  silent,  // It may be suspended or cut off, and loses a claim only to a run that needs it.
  gone,    // Its process has ended, and whatever it left may be cleared away.
};

struct Task {
  std::string name;     // of its file; it is unique, and begins with the task's range
  std::string label;    // for people: the SLURM job, or host and process
  std::string machine;  // the boot and the namespace in which `pid` has its meaning
  std::int64_t pid = 0, pid_start = 0;
  std::int64_t beat = 0;                       // counts the file's versions
  double rate = 0;                             // steps per second and replica
  std::map<std::int64_t, std::int64_t> steps;  // of the replicas that it is running
  std::optional<double> delta;                 // the study's error, if this task watches it
  Life life = Life::alive;
  double silence = 0;  // seconds since its last heartbeat
};

/// A task is silent when its file is older than this many seconds, which is six heartbeats.
inline constexpr double lease_seconds = 30;

/// The replicas that the task of that name may claim.
Range range_of_task(const std::string& name);

/// Errors of the file system are retried and then thrown. They never make a task look dead.
class TaskBoard {
 public:
  explicit TaskBoard(const store::RunDirectory& directory) : folder_(directory.tasks()) {}

  /// A new task for this process.
  static Task this_process(Range range);

  void post(const Task& task);
  void remove(const std::string& name) const;

  /// Nothing if the task has left the board.
  std::optional<Task> read(const std::string& name) const;

  /// The tasks whose first replica lies in the range.
  std::vector<Task> read_all(Range range = {}) const;

 private:
  std::filesystem::path folder_;
  std::atomic<double> clock_offset_ = 0;  // the file server's clock less ours, in seconds
};

}  // namespace torsamp::ensemble
