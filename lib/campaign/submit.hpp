// Submits what is left of a run as a job array, followed by a job that merges it.
#pragma once

#include <functional>

#include "campaign/sbatch_options.hpp"
#include "campaign/submissions.hpp"

namespace torsamp::campaign {

/// What the user asks for, which is the same for all points of a sweep.
struct SubmitRequest {
  std::filesystem::path program;  // the torsamp that the jobs run
  std::int64_t tasks = 1, ranks = 1;
  std::optional<std::int64_t> throttle;  // the most tasks that run at once, over all points
  Words launcher;
  Words run_options;
  SbatchOptions sbatch;
};

/// One point: a study that has been checked, and its directory.
struct Work {
  std::filesystem::path directory;  // absolute
  std::int64_t replicas = 1;
  std::function<std::string()> study;                     // resolved, as the directory has it
  std::function<std::vector<std::int64_t>()> unfinished;  // the replicas, from the files
  std::function<void()> lay_out;                          // makes or extends the directory
};

/// Where lines for the user go, as soon as there is something to say.
struct Messages {
  std::function<void(const std::string&)> result, note, warning;
};

/// Both scripts for all of the work, for a user to adapt. `study_words` name the study to `run`.
std::string printed_scripts(const SubmitRequest& request, const Work& work,
                            const Words& study_words);

/// The tasks with a replica that is unfinished, and that no queued job will take to this time.
Tasks tasks_to_submit(const Shares& shares, const std::vector<std::int64_t>& unfinished,
                      const std::vector<QueuedJob>& queued, double sampling_time);

class Submitter {
 public:
  /// Reads the queue, and so fails before anything is written if there is no controller.
  Submitter(SubmitRequest request, Messages messages);

  /// Returns whether it submitted any tasks.
  bool submit(const Work& work);

 private:
  std::string submit_array(const Work& work, const Submission& submission, const Tasks& tasks,
                           Words after);
  std::string submit_job(const Script& script, const Submission& submission,
                         const std::filesystem::path& path);
  void join_cluster_of(const std::vector<QueuedJob>& queued, const Work& work);

  SubmitRequest request_;
  Messages messages_;
  Queue queue_;
  Words arrays_;  // the ids of those submitted so far
};

}  // namespace torsamp::campaign
