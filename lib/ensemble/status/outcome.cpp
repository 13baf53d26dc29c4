#include "ensemble/status/outcome.hpp"

#include <fmt/format.h>

#include <cmath>

#include "ensemble/reducer/pending_checkpoint.hpp"
#include "store/completeness.hpp"
#include "support/error.hpp"

namespace torsamp::ensemble {
namespace {

// Why the job has failed; empty if it has not.
std::string failure_of(const Job& job, const Inventory& inventory) {
  for (const auto& [index, damage] : inventory.damage()) {
    if (job.range.contains(index)) return redo_advice(damage);
  }
  std::vector<std::int64_t> failed;
  std::string first_cause;
  for (const auto& [id, header] : inventory.headers()) {
    if (header.failure.empty() || !job.range.contains(id.index)) continue;
    if (failed.empty()) first_cause = fmt::format("replica {} {}", id.index, header.failure);
    failed.push_back(id.index);
  }
  if (failed.empty()) return "";
  if (std::ssize(failed) == job.whole_plan.replicas) {
    return job.about("every replica has blown up, so there is no result; " + first_cause);
  }
  return job.about(fmt::format("the result leaves out {}, and keeps any others; {}",
                               store::name_replicas(failed), first_cause));
}

std::string error_so_far(const Monitor& monitor) {
  const auto delta = monitor.delta();
  return delta ? fmt::format(" (Δ is about {:.2e} so far)", *delta) : "";
}

// The job's own replicas are finished, and the target is not reached.
std::string miss_of(double target, const Job& job, Monitor& monitor) {
  const Inventory& inventory = monitor.inventory();
  const Range study{0, job.whole_plan.replicas - 1};
  if (!monitor.watches_study() || !inventory.work_left(job, study).empty()) {
    return fmt::format(
        "this task's sampling.time ran out before the target error of {:g} was reached{}; the "
        "study's other tasks may still reach it",
        target, error_so_far(monitor));
  }
  const std::string missed =
      fmt::format("the target error of {:g} was not reached before sampling.time ran out", target);
  const auto error = inventory.error();
  if (!error || !std::isfinite(error->upper_bound)) {
    return fmt::format(
        "{}: the data are too few to bound Δ{}; raise ensemble.replicas or "
        "sampling.time, and run again",
        missed, error_so_far(monitor));
  }
  // The error falls as one over the sampling time.
  return fmt::format(
      "{}: Δ is about {:.2e}, and reliably below {:.2e}; run again with a sampling.time of {:.2g} "
      "or more",
      missed, error->delta, error->upper_bound,
      job.plan.samples * job.description.interval * std::max(1.1, error->upper_bound / target));
}

}  // namespace

Outcome conclude(std::span<const Job> jobs, Monitors& monitors, const Observer& observer) {
  bool stopped = false;
  std::vector<std::string> failures;
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    const Job& job = jobs[k];
    Monitor& monitor = monitors[k];
    const bool reached = monitor.target_reached();
    if (!reached && !monitor.inventory().work_left(job, job.range).empty()) {
      stopped = true;
      if (!job.target_error) continue;
      observer.warn(job.about(fmt::format("the target error of {:g} has not been reached yet{}",
                                          *job.target_error, error_so_far(monitor))));
      continue;
    }
    const std::string failure = failure_of(job, monitor.inventory());
    if (!failure.empty()) failures.push_back(failure);
    if (reached) {
      observer.note(job.about("the error is reliably below the target"));
    } else if (job.target_error && failure.empty()) {
      observer.warn(job.about(miss_of(*job.target_error, job, monitor)));
    }
  }
  if (failures.size() == 1 && !stopped) support::fail("{}", failures.front());
  for (const std::string& failure : failures) observer.warn(failure);
  if (stopped) return Outcome::stopped;
  if (failures.empty()) return Outcome::done;
  support::fail("{} of the {} points have failed replicas, as listed above", failures.size(),
                jobs.size());
}

}  // namespace torsamp::ensemble
