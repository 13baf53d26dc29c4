#pragma once

#include <atomic>

#include "ensemble/claims/watch_duty.hpp"
#include "ensemble/status/inventory.hpp"

namespace torsamp::ensemble {

/// Rank 0's view of one job: how far it is, its error, and whether that meets the target. It hears
/// of its own group's replicas at once, and reads about the others in their files. A target is for
/// all the tasks of an array together; without one, a task minds only its own replicas.
class Monitor {
 public:
  /// Reads how far the job's own replicas are. The monitors of `jobs` jobs share one budget of
  /// time.
  Monitor(const Job& job, Clock& clock, std::size_t jobs, const GoOn& go_on);

  Inventory& inventory() { return inventory_; }

  /// Does whichever chores are due. It is meant for a thread of its own.
  void tend(const GoOn& go_on);

  /// Catches up with the files when the run has ended, and tend() is no longer called.
  void catch_up(const GoOn& go_on);

  bool target_reached() const { return target_reached_; }

  /// The error as last estimated, here or by the task that watches the study.
  std::optional<double> delta() const;

  /// Whether the inventory is of the whole study, rather than of the job's replicas.
  bool watches_study() const { return watches_study_; }

 private:
  Range own_files() const;
  bool follows_error() const { return watches_study_ || !job_.target_error; }
  void scan(const GoOn& go_on);
  void estimate();

  const Job& job_;
  Clock& clock_;
  double began_, share_;
  Inventory inventory_;
  std::optional<WatchDuty> duty_;  // if the job has a target, and only a part of the replicas
  bool watches_study_;
  Pace scanning_, reading_, estimating_;
  std::atomic<bool> target_reached_;
  std::atomic<double> delta_;  // NaN while it is unknown
};

}  // namespace torsamp::ensemble
