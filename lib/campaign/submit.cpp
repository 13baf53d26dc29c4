#include "campaign/submit.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::campaign {
namespace {

using Path = std::filesystem::path;

// SLURM warns a task this many seconds before its limit. Saving takes about one.
constexpr const char* warning_signal = "--signal=B:USR1@60";

Shares shares_of(const SubmitRequest& request, const Work& work) {
  return {work.replicas, std::min(request.tasks, work.replicas)};
}

Tasks allowed_by_user(const SubmitRequest& request, Tasks tasks) {
  const auto& only = request.sbatch.only_tasks;
  if (only) std::erase_if(tasks, [&](std::int64_t task) { return !only->contains(task); });
  return tasks;
}

// The cluster, and what the job waits for: the user's dependency, and the end of the jobs `after`.
Words placement(const SubmitRequest& request, std::string dependency, const Words& after) {
  if (!after.empty()) {
    dependency += (dependency.empty() ? "afterany:" : ",afterany:") + support::join(after, ":");
  }
  Words options;
  if (!request.sbatch.clusters.empty()) options.push_back("--clusters=" + request.sbatch.clusters);
  if (!dependency.empty()) options.push_back("--dependency=" + dependency);
  return options;
}

// Without a folder for `logs`, they go where sbatch puts them.
Script array_script(const SubmitRequest& request, const Work& work, const Words& study_words,
                    const Tasks& tasks, const Path& logs, const Words& after) {
  Words command = request.launcher;
  for (const Words& words : {Words{request.program.string(), "run"}, study_words,
                             Words{"-o", work.directory.string()}, request.run_options}) {
    command.insert(command.end(), words.begin(), words.end());
  }
  const std::string throttle = request.throttle ? fmt::format("%{}", *request.throttle) : "";
  return {{{"--job-name=torsamp", "--array=" + format_tasks(tasks) + throttle,
            fmt::format("--ntasks={}", request.ranks)},
           {warning_signal, "--requeue", "--open-mode=append"},
           logs.empty() ? Words{} : Words{log_option(logs, "task", true)},
           placement(request, request.sbatch.dependency, after),
           request.sbatch.for_array},
          task_body(command, shares_of(request, work))};
}

Script merging_script(const SubmitRequest& request, const Work& work, const Path& logs,
                      const Words& after) {
  return {{Words{"--job-name=torsamp-merge", "--open-mode=append"},
           logs.empty() ? Words{} : Words{log_option(logs, "merge", false)},
           placement(request, after.empty() ? request.sbatch.dependency : "", after),
           request.sbatch.for_merge, Words{"--ntasks=1"}},
          merge_body(request.program, work.directory)};
}

bool result_is_current(const Path& directory) {
  std::error_code absent;
  const auto merged = last_write_time(directory / "result.h5", absent);
  if (absent) return false;
  for (const Path& file : support::entries_of(directory / "replicas")) {
    if (file.extension() == ".h5" && last_write_time(file, absent) > merged) return false;
  }
  return true;
}

}  // namespace

std::string printed_scripts(const SubmitRequest& request, const Work& work,
                            const Words& study_words) {
  Tasks tasks;
  for (std::int64_t task = 0; task < shares_of(request, work).tasks; ++task) tasks.insert(task);
  tasks = allowed_by_user(request, tasks);
  if (tasks.empty()) support::refuse("--array names none of the tasks that have replicas");
  return array_script(request, work, study_words, tasks, {}, {}).text() +
         "\n# Submit the next script with --dependency=afterany:ID, where ID is that of the "
         "array.\n" +
         merging_script(request, work, {}, {}).text();
}

Tasks tasks_to_submit(const Shares& shares, const std::vector<std::int64_t>& unfinished,
                      const std::vector<QueuedJob>& queued, double sampling_time) {
  std::set<std::int64_t> left(unfinished.begin(), unfinished.end());
  for (const QueuedJob& job : queued) {
    if (job.sampling_time < sampling_time) continue;
    for (const std::int64_t task : job.tasks) {
      left.erase(left.lower_bound(job.shares.first_replica(task)),
                 left.lower_bound(job.shares.first_replica(task + 1)));
    }
  }
  Tasks tasks;
  for (const std::int64_t replica : left) tasks.insert(shares.task_of(replica));
  return tasks;
}

Submitter::Submitter(SubmitRequest request, Messages messages)
    : request_(std::move(request)),
      messages_(std::move(messages)),
      queue_(request_.sbatch.clusters, messages_.warning) {}

bool Submitter::submit(const Work& work) {
  // The files are read after the queue, or a task that ended in between would be in neither.
  const auto queued = queue_.jobs_of(work.directory);
  const double time = sampling_time_in(work.study());
  const Tasks needed = tasks_to_submit(shares_of(request_, work), work.unfinished(), queued, time);
  const Tasks tasks = allowed_by_user(request_, needed);
  const std::string name = work.directory.string();
  if (tasks != needed) {
    messages_.warning(fmt::format("{}: tasks {} have work left, but --array allows {}", name,
                                  format_tasks(needed),
                                  tasks.empty() ? "none of them" : "only " + format_tasks(tasks)));
    if (tasks.empty()) return false;
  }
  if (tasks.empty() && (queued.empty() ? result_is_current(work.directory)
                                       : std::ranges::any_of(queued, &QueuedJob::merges))) {
    messages_.result(fmt::format("{}: nothing to submit; {}", name,
                                 queued.empty() ? "it is done" : "the rest is queued"));
    return false;
  }
  join_cluster_of(queued, work);

  // An extension waits for the shorter tasks, whose replicas it goes on with.
  Words earlier, shorter;
  for (const QueuedJob& job : queued) {
    earlier.push_back(job.id);
    if (!job.merges && job.sampling_time < time) shorter.push_back(job.id);
  }
  if (!tasks.empty()) work.lay_out();
  const auto submission = Submission::create(work.directory, work.study());
  if (!tasks.empty()) {
    earlier.push_back(submit_array(work, submission, tasks, shorter));
    messages_.result(
        fmt::format("{}: job {} runs tasks {}", name, earlier.back(), format_tasks(tasks)));
  }
  const std::string merge = submit_job(merging_script(request_, work, submission.folder(), earlier),
                                       submission, submission.merge_script());
  messages_.result(fmt::format("{}: job {} merges into result.h5", name, merge));
  return !tasks.empty();
}

std::string Submitter::submit_array(const Work& work, const Submission& submission,
                                    const Tasks& tasks, Words after) {
  // SLURM throttles each array by itself, so the arrays of a sweep take turns.
  if (request_.throttle) {
    const auto at_once =
        static_cast<std::size_t>(std::max<std::int64_t>(1, *request_.throttle / request_.tasks));
    if (arrays_.size() >= at_once) after.push_back(arrays_[arrays_.size() - at_once]);
  }
  const Script script = array_script(request_, work, {submission.study_file().string()}, tasks,
                                     submission.folder(), after);
  return arrays_.emplace_back(submit_job(script, submission, submission.task_script()));
}

std::string Submitter::submit_job(const Script& script, const Submission& submission,
                                  const Path& path) {
  const Accepted accepted = submit_script(script, path);
  for (const std::string& remark : accepted.remarks) messages_.note(remark);
  submission.record_cluster(accepted.cluster);
  if (!accepted.cluster.empty()) request_.sbatch.clusters = accepted.cluster;
  return accepted.job;
}

// A job can wait only for jobs on its own cluster, so all that follow go where the first went.
void Submitter::join_cluster_of(const std::vector<QueuedJob>& queued, const Work& work) {
  std::string& clusters = request_.sbatch.clusters;
  for (const QueuedJob& job : queued) {
    const bool both_named = !job.cluster.empty() && !clusters.empty();
    if (job.elsewhere || (both_named && !arrays_.empty() && job.cluster != clusters)) {
      support::refuse(
          "{}: job {} is queued on {}; submit to the same cluster, or when it has ended",
          work.directory.string(), job.id,
          job.cluster.empty() ? "the local cluster" : support::quote(job.cluster));
    }
    if (both_named) clusters = job.cluster;
  }
}

}  // namespace torsamp::campaign
