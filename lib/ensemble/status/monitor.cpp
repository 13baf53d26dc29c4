#include "ensemble/status/monitor.hpp"

#include <fmt/core.h>

#include "support/files.hpp"

namespace torsamp::ensemble {

// A target is for all the tasks of an array together; without one, a task minds its own replicas.
Monitor::Monitor(const Job& job, const Observer& observer)
    : job_(job),
      observer_(observer),
      inventory_(job.directory.root(), job.description, job.target_error ? Range{} : job.range),
      began_(wall_seconds()) {
  inventory_.scan();
  steps_at_first_ = steps_done();
}

void Monitor::tend() {
  reading_.run_if_due([&] {
    inventory_.scan();
    inventory_.read_samples(0.05);
  });
  reporting_.run_if_due([&] { report(); });
}

void Monitor::refresh() {
  inventory_.scan();
  inventory_.read_samples(0.2);
  report();
}

double Monitor::steps_done() const {
  double sum = 0;
  for (const auto& [id, header] : inventory_.headers()) {
    if (!job_.range.contains(id.index)) continue;
    sum += static_cast<double>(job_.needs_work(header) ? header.steps : job_.plan.steps);
  }
  return sum;
}

void Monitor::report() {
  Progress now{.replicas = job_.range.last - job_.range.first + 1, .error = inventory_.error()};
  for (const auto& [id, header] : inventory_.headers()) {
    if (job_.range.contains(id.index) && header.samples >= job_.plan.samples) ++now.replicas_done;
  }
  const double done = steps_done(), all = static_cast<double>(now.replicas) * job_.plan.steps;
  now.fraction = done / all;
  now.seconds_left = (all - done) * (wall_seconds() - began_) / (done - steps_at_first_);
  observer_.progress(now);

  // The verdict is written down, so that every task stops on it, and none that is queued starts.
  if (job_.target_error && now.error && now.error->upper_bound < *job_.target_error &&
      !job_.target_reached()) {
    support::replace_text(job_.directory.target_file(),
                          fmt::format("{}\n", now.error->upper_bound));
  }
}

}  // namespace torsamp::ensemble
