#include "ensemble/status/monitors.hpp"

#include "ensemble/signals.hpp"
#include "support/files.hpp"

namespace torsamp::ensemble {
namespace {

constexpr double seconds_between_chores = 0.05, seconds_between_progress = 0.2;

// After a signal, with everything saved, this many seconds go into finding out where things stand.
constexpr double seconds_after_signal = 1;

}  // namespace

Monitors::Monitors(std::span<const Job> jobs, Clock& clock, const Observer& observer)
    : jobs_(jobs),
      clock_(clock),
      observer_(observer),
      reporting_(clock, seconds_between_progress),
      began_(clock.now()) {
  for (const Job& job : jobs) {
    monitors_.emplace_back(job, clock, jobs.size(), [] { return !stop_signalled(); });
  }
  report();
  tending_ = clock.repeat(seconds_between_chores, [this] {
    for (Monitor& monitor : monitors_) {
      try {
        monitor.tend([&] { return !halted_ && !stop_signalled(); });
      } catch (const std::exception&) {
        continue;  // The chore comes round again, and finish() reports a fault that lasts.
      }
    }
    return seconds_between_chores;
  });
}

void Monitors::halt() {
  halted_ = true;
  tending_.reset();
}

void Monitors::report_if_due() {
  reporting_.run_if_due([&] { report(); });
}

void Monitors::finish() {
  halt();
  const double end = clock_.now() + seconds_after_signal;
  for (Monitor& monitor : monitors_) {
    try {
      monitor.catch_up([&] { return !stop_signalled() || clock_.now() < end; });
    } catch (const support::FileError& error) {
      observer_.warn(error.what());  // All is saved. A replica that cannot be seen is unfinished.
    }
  }
  report();
}

void Monitors::report() {
  Progress now{.points = std::ssize(jobs_)};
  double done = 0, left = 0;
  for (std::size_t k = 0; k < jobs_.size(); ++k) {
    const Job& job = jobs_[k];
    const auto tally = monitors_[k].inventory().tally(job);
    now.replicas += job.range.size();
    now.replicas_done += tally.replicas_done;
    done += tally.steps_done;
    if (monitors_[k].target_reached()) {
      ++now.points_at_target;
    } else {
      left += static_cast<double>(job.range.size()) * job.plan.steps - tally.steps_done;
    }
  }
  if (!steps_at_first_) steps_at_first_ = done;
  now.fraction = left > 0 ? done / (done + left) : 1;
  now.seconds_left = left > 0 ? left * (clock_.now() - began_) / (done - *steps_at_first_) : 0;
  if (jobs_.size() == 1) now.delta = monitors_.front().delta();
  observer_.progress(now);
}

}  // namespace torsamp::ensemble
