// A run with a target error may stop at any moment, and its error bars come from the spread between
// replicas. So where there are few ranks, several replicas advance in turn. A replica's path does
// not depend on where it is paused.
#pragma once

#include <algorithm>
#include <limits>

#include "ensemble/job.hpp"

namespace torsamp::ensemble {

/// With this many replicas, the upper limit of the error is about 1.7 times the error, against 6
/// times with one. More would gain little, and each must be equilibrated.
inline constexpr std::int64_t replicas_in_turn = 16;

/// Fewer replicas give no upper limit by their spread. Each task keeps this many going, since it
/// cannot know whether the other tasks of its array have started.
inline constexpr std::int64_t fewest_replicas_in_turn = 4;

/// A turn lengthens a replica by this fraction, so that the replicas stay about equally long and
/// the number of turns grows only with the logarithm of the time.
inline constexpr double growth_per_turn = 0.25;

class Turns {
 public:
  /// For a group of `ranks` that has `share` of the job's replicas to do.
  Turns(const Job& job, std::int64_t share, std::int64_t ranks) : most_open_(ranks) {
    if (!job.target_error) return;
    const std::int64_t all = job.plan.replicas;
    const std::int64_t wanted =
        std::max(fewest_replicas_in_turn, (replicas_in_turn * share + all - 1) / all);
    if (std::min(wanted, share) <= ranks) return;
    most_open_ = wanted;
    // A replica samples for as long as it equilibrated before the next one is begun.
    const study::Sampling& times = job.study.sampling;
    shortest_turn_ = std::max(times.shortest, times.equilibration / times.interval);
  }

  /// How many replicas may be under way at once.
  std::int64_t most_open() const { return most_open_; }

  /// The number of samples at which the turn of a replica that has `samples` ends.
  std::int64_t end_of_turn(std::int64_t samples) const {
    if (shortest_turn_ == 0) return std::numeric_limits<std::int64_t>::max();
    const auto growth = static_cast<std::int64_t>(growth_per_turn * static_cast<double>(samples));
    return samples + std::max(shortest_turn_, growth);
  }

 private:
  std::int64_t most_open_;
  std::int64_t shortest_turn_ = 0;  // in samples; 0 if no replica ever waits for a turn
};

}  // namespace torsamp::ensemble
