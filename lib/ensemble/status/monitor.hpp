#pragma once

#include <functional>

#include "ensemble/clock.hpp"
#include "ensemble/status/inventory.hpp"

namespace torsamp::ensemble {

struct Progress {
  double fraction = 0;      // of the job's steps
  double seconds_left = 0;  // infinite until there is a rate
  std::int64_t replicas_done = 0, replicas = 0;
  std::optional<statistics::PooledError> error;
};

struct Observer {
  std::function<void(const Progress&)> progress;  // called on rank 0
  std::function<void(const std::string&)> warn;   // called on any reducer's rank
};

/// Rank 0's view of the whole job: its progress, its error, and whether that meets the target.
/// It hears of its own group's replicas at once, and reads about the others in their files.
class Monitor {
 public:
  Monitor(const Job& job, const Observer& observer);

  Inventory& inventory() { return inventory_; }

  /// Does whichever chores are due.
  void tend();

  /// Catches up with the files and reports, whether that is due or not.
  void refresh();

 private:
  void report();
  double steps_done() const;

  const Job& job_;
  const Observer& observer_;
  Inventory inventory_;
  Pace reading_{1}, reporting_{0.2};
  double began_, steps_at_first_ = 0;
};

}  // namespace torsamp::ensemble
