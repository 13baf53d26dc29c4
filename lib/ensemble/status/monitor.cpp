#include "ensemble/status/monitor.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/files.hpp"

namespace torsamp::ensemble {
namespace {

// Files are looked at every twentieth of the run's age, inside these limits, in seconds.
constexpr double first_scan_period = 1, last_scan_period = 15, scans_per_age = 20;

// Reading and estimating come in slices of this many seconds, at most once in as many.
constexpr double slice_seconds = 0.05;

// Until the target is noticed, every rank of the study works in vain. So the one rank that watches
// for it may spend this share of its core on reading, and on estimating.
constexpr double watcher_reading_share = 0.2, watcher_estimating_share = 0.02;

// Only replicas on a very fine grid are too large to be loaded whole.
constexpr double most_bytes_in_memory = 5e8;

// Without a target the error is only shown, and the end of a run spends this long on it.
constexpr double last_reading_seconds = 0.4;

}  // namespace

Monitor::Monitor(const Job& job, Clock& clock, std::size_t jobs, const GoOn& go_on)
    : job_(job),
      clock_(clock),
      began_(clock.now()),
      share_(1 / static_cast<double>(jobs)),
      inventory_(job.directory.root(), job.description, job.whole_plan.samples),
      watches_study_(job.target_error && job.has_every_replica()),
      scanning_(clock, first_scan_period, share_ * negligible_share),
      reading_(clock, slice_seconds,
               share_ * (job.target_error ? watcher_reading_share : negligible_share)),
      estimating_(clock, slice_seconds,
                  job.target_error ? watcher_estimating_share : negligible_share),
      target_reached_(job.target_reached()),
      delta_(NAN) {
  if (job.target_error && !watches_study_) duty_.emplace(job.directory, job.range, clock);
  inventory_.scan(own_files(), go_on);
  inventory_.read_headers(job.range, go_on);
  const double largest_file = most_blocks * block_bytes(job.description.layout);
  if (largest_file < most_bytes_in_memory) inventory_.read_in_memory();
}

Range Monitor::own_files() const { return job_.has_every_replica() ? Range{} : job_.range; }

std::optional<double> Monitor::delta() const {
  const double delta = delta_;
  return std::isnan(delta) ? std::nullopt : std::optional(delta);
}

void Monitor::scan(const GoOn& go_on) {
  if (!target_reached_ && job_.target_reached()) target_reached_ = true;
  if (duty_ && !target_reached_ && go_on()) {
    const bool watched = std::exchange(watches_study_, duty_->try_to_hold());
    if (watches_study_ && !watched) inventory_.offer(load_summaries(job_));
    if (!watches_study_) delta_ = duty_->published().value_or(NAN);
  }
  inventory_.scan(watches_study_ ? Range{} : own_files(), go_on);
  inventory_.read_headers(job_.range, go_on);
}

void Monitor::estimate() {
  const auto error = inventory_.error();
  delta_ = error ? error->delta : NAN;
  if (!error) return;
  if (duty_) duty_->publish(error->delta);
  if (target_reached_ || !job_.target_error || !(error->upper_bound < *job_.target_error)) return;
  // The verdict is written down, so that every task stops on it, and none that is queued starts.
  support::replace_text(job_.directory.target_file(), fmt::format("{}\n", error->upper_bound));
  target_reached_ = true;
}

void Monitor::tend(const GoOn& go_on) {
  if (target_reached_) return;
  const double now = clock_.now();
  scanning_.set_period(
      std::clamp((now - began_) / scans_per_age, first_scan_period, last_scan_period));
  scanning_.run_if_due([&] { scan(go_on); });
  if (!follows_error()) return;
  reading_.run_if_due([&, end = clock_.now() + slice_seconds] {
    inventory_.read_samples([&] { return go_on() && clock_.now() < end; });
  });
  estimating_.run_if_due([&] { estimate(); });
}

void Monitor::catch_up(const GoOn& go_on) {
  scan(go_on);
  if (!follows_error()) return;
  // Whether the target was missed can only be told from all the data.
  const bool decides =
      job_.target_error && !target_reached_ && inventory_.work_left(job_, job_.range).empty();
  const double end = clock_.now() + std::max(slice_seconds, share_ * last_reading_seconds);
  inventory_.read_samples([&] { return go_on() && (decides || clock_.now() < end); });
  support::retry_transient([&] { estimate(); });
  if (duty_ && !target_reached_) save_summaries(job_, inventory_.summaries());
}

}  // namespace torsamp::ensemble
