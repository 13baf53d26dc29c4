// Each submission has a folder in DIR/slurm, with a copy of the study, the scripts and the logs.
// The queue shows each job's script, and that is how a run's jobs are known again.
#pragma once

#include <functional>
#include <map>

#include "campaign/slurm.hpp"

namespace torsamp::campaign {

class Submission {
 public:
  explicit Submission(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Makes a new folder for the run in `directory`, with the resolved `study` in it.
  static Submission create(const std::filesystem::path& directory, const std::string& study);

  const std::filesystem::path& folder() const { return folder_; }
  std::filesystem::path study_file() const { return folder_ / "study.ini"; }
  std::filesystem::path task_script() const { return folder_ / "task.sh"; }
  std::filesystem::path merge_script() const { return folder_ / "merge.sh"; }

  /// The cluster that took the jobs, or nothing for the local one.
  std::string cluster() const;
  void record_cluster(const std::string& name) const;

 private:
  std::filesystem::path folder_;
};

/// The value of sampling.time in a resolved study.
double sampling_time_in(const std::string& study);

/// A job of one run that is in the queue.
struct QueuedJob {
  std::string id, cluster;
  bool elsewhere = false;  // it is on none of the clusters that are asked for
  bool merges = false;

  // For an array: what it was submitted for, and the tasks that have yet to end.
  double sampling_time = 0;
  Shares shares;
  std::vector<std::int64_t> tasks;
};

/// The user's jobs by run. SLURM is asked once for all points of a sweep.
class Queue {
 public:
  /// Fails if the controller of `clusters` cannot be reached.
  Queue(std::string clusters, std::function<void(const std::string&)> warn);

  /// Looks also on the other clusters that this run was submitted to.
  std::vector<QueuedJob> jobs_of(const std::filesystem::path& directory);

 private:
  const std::vector<QueueEntry>& entries_on(const std::string& clusters);
  std::vector<QueuedJob> look(const std::vector<Submission>& submissions, bool& any_ending);

  std::string clusters_;
  std::function<void(const std::string&)> warn_;
  std::map<std::string, std::vector<QueueEntry>> entries_;
};

}  // namespace torsamp::campaign
