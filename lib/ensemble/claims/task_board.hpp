// Each reducer keeps a small file in tasks/ current. It tells `status` how far the replicas are,
// and tells other runs that their owner is alive.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "store/run_directory.hpp"

namespace torsamp::ensemble {

struct Task {
  std::string name;     // of its file, and unique
  std::string label;    // for people: the SLURM job, or host and process
  std::string machine;  // the boot and the namespace in which `pid` has its meaning
  std::int64_t pid = 0, pid_start = 0;
  std::int64_t beat = 0;                       // counts the file's versions
  double rate = 0;                             // steps per second and replica
  std::map<std::int64_t, std::int64_t> steps;  // of the replicas that it is running
  bool alive = true;
};

/// A task whose file is older than this many seconds counts as dead.
inline constexpr double lease_seconds = 30;

class TaskBoard {
 public:
  explicit TaskBoard(const store::RunDirectory& directory) : folder_(directory.tasks()) {}

  /// A new task for this process.
  static Task this_process();

  void post(Task& task);
  void remove(const std::string& name) const;

  std::optional<Task> read(const std::string& name) const;
  std::vector<Task> read_all() const;

 private:
  std::filesystem::path folder_;
  std::filesystem::file_time_type::duration clock_offset_{};  // the file server's clock less ours
};

}  // namespace torsamp::ensemble
