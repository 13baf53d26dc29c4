#include "campaign/submissions.hpp"

#include <array>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <random>
#include <thread>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::campaign {
namespace {

namespace fs = std::filesystem;

// Whether a job that is ending will be requeued cannot be told, so it is waited for. This is twice
// SLURM's default KillWait. A job that takes longer hangs on a dead node, and counts as gone.
constexpr std::chrono::seconds longest_ending{60};

std::string read_own_file(const fs::path& path) {
  return support::read_text(path, support::max_study_bytes);
}

std::vector<Submission> submissions_of(const fs::path& directory) {
  std::vector<Submission> found;
  for (const fs::path& folder : support::entries_of(directory / "slurm")) {
    if (support::is_folder(folder)) found.emplace_back(folder);
  }
  return found;
}

// The rest of the path may differ, since nodes may mount a file system in different places.
bool belongs_to(const QueueEntry& entry, const Submission& submission) {
  const fs::path folder = entry.script.parent_path();
  return folder.filename() == submission.folder().filename() &&
         folder.parent_path().filename() == "slurm";
}

QueuedJob describe_job(const QueueEntry& entry, const Submission& submission, bool elsewhere) {
  QueuedJob job{.id = entry.job,
                .cluster = submission.cluster(),
                .elsewhere = elsewhere,
                .merges = entry.script.filename() != submission.task_script().filename()};
  if (job.merges) return job;
  const auto shares = shares_in(read_own_file(submission.task_script()));
  if (!shares) {
    support::fail("cannot tell which replicas job {} runs: {} has lost its line replicas=",
                  entry.job, submission.task_script().string());
  }
  job.shares = *shares;
  job.sampling_time = sampling_time_in(read_own_file(submission.study_file()));
  return job;
}

}  // namespace

Submission Submission::create(const fs::path& directory, const std::string& study) {
  const std::time_t now = std::time(nullptr);
  std::array<char, 32> date{};
  std::strftime(date.data(), date.size(), "%Y%m%d-%H%M%S", std::localtime(&now));
  Submission submission(directory / "slurm" /
                        fmt::format("{}-{:08x}", date.data(), std::random_device()()));
  std::error_code error;
  create_directories(submission.folder(), error);
  if (error) support::fail_to_write(submission.folder(), error.value());
  support::replace_text(submission.study_file(), study);
  return submission;
}

std::string Submission::cluster() const {
  return support::is_present(folder_ / "cluster")
             ? std::string(support::trim(read_own_file(folder_ / "cluster")))
             : "";
}

void Submission::record_cluster(const std::string& name) const {
  if (!name.empty()) support::replace_text(folder_ / "cluster", name + "\n");
}

double sampling_time_in(const std::string& study) {
  constexpr std::string_view key = "\ntime = ";
  const auto line = study.find(key, study.find("[sampling]"));
  return line == study.npos ? 0 : std::strtod(&study[line + key.size()], nullptr);
}

Queue::Queue(std::string clusters, std::function<void(const std::string&)> warn)
    : clusters_(std::move(clusters)), warn_(std::move(warn)) {
  entries_on(clusters_);
}

const std::vector<QueueEntry>& Queue::entries_on(const std::string& clusters) {
  if (entries_.contains(clusters)) return entries_[clusters];
  try {
    entries_[clusters] = read_queue(clusters);
  } catch (const std::runtime_error& error) {
    if (clusters == clusters_) throw;
    // The run may have been copied from another site, which must not bar it for ever.
    warn_(fmt::format("{}; earlier jobs there are taken to be over", error.what()));
  }
  return entries_[clusters];
}

std::vector<QueuedJob> Queue::look(const std::vector<Submission>& submissions, bool& any_ending) {
  std::map<std::string, QueuedJob> jobs;
  for (const Submission& submission : submissions) {
    for (const std::string& clusters : {clusters_, submission.cluster()}) {
      bool found = false;
      for (const QueueEntry& entry : entries_on(clusters)) {
        if (!belongs_to(entry, submission)) continue;
        found = true;
        any_ending |= entry.ending;
        if (entry.ending) continue;
        if (!jobs.contains(entry.job)) {
          jobs[entry.job] = describe_job(entry, submission, clusters != clusters_);
        }
        if (!jobs[entry.job].merges) jobs[entry.job].tasks.push_back(entry.task);
      }
      if (found) break;
    }
  }
  std::vector<QueuedJob> list;
  list.reserve(jobs.size());
  for (const auto& [id, job] : jobs) list.push_back(job);
  return list;
}

std::vector<QueuedJob> Queue::jobs_of(const fs::path& directory) {
  const auto submissions = submissions_of(directory);
  const auto deadline = std::chrono::steady_clock::now() + longest_ending;
  while (true) {
    bool any_ending = false;
    auto jobs = look(submissions, any_ending);
    if (!any_ending || std::chrono::steady_clock::now() > deadline) return jobs;
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    entries_.clear();
  }
}

}  // namespace torsamp::campaign
