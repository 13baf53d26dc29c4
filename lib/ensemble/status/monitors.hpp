#pragma once

#include <deque>
#include <span>

#include "ensemble/observer.hpp"
#include "ensemble/status/monitor.hpp"

namespace torsamp::ensemble {

/// Rank 0's monitors of all the jobs of a run. They read their files on a thread of their own, so
/// that neither the simulation nor the saving of a checkpoint waits for them.
class Monitors {
 public:
  Monitors(std::span<const Job> jobs, Clock& clock, const Observer& observer);
  ~Monitors() { halt(); }

  Monitor& operator[](std::size_t job) { return monitors_[job]; }

  /// Tells the observer of the progress, if that is due. It touches no file.
  void report_if_due();

  /// Ends the thread, catches up with the files, and reports for the last time.
  void finish();

 private:
  void halt();
  void report();

  std::span<const Job> jobs_;
  Clock& clock_;
  const Observer& observer_;
  std::deque<Monitor> monitors_;
  Pace reporting_;
  double began_;
  std::optional<double> steps_at_first_;
  std::atomic<bool> halted_ = false;
  std::unique_ptr<Repeating> tending_;
};

}  // namespace torsamp::ensemble
