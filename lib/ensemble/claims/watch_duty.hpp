#pragma once

#include "ensemble/claims/claims.hpp"
#include "ensemble/claims/heartbeat.hpp"

namespace torsamp::ensemble {

/// Only one task of an array reads the whole study to follow its error, so that the load on the
/// file system grows with the replicas, and not with tasks times replicas. When that task ends or
/// dies, another takes over.
class WatchDuty {
 public:
  WatchDuty(store::RunDirectory directory, Range range, Clock& clock)
      : directory_(std::move(directory)), range_(range), clock_(clock) {}
  ~WatchDuty() { resign(); }

  /// Takes the duty if no live task has it. Returns whether this one has it now.
  bool try_to_hold();

  /// Tells the other tasks of the error, with the next heartbeat.
  void publish(double delta);

  /// What the task that has the duty published, as of the last try_to_hold().
  std::optional<double> published() const { return published_; }

 private:
  void resign();

  store::RunDirectory directory_;
  Range range_;
  Clock& clock_;
  std::optional<Heartbeat> heartbeat_;  // only while this task has the duty
  std::optional<double> published_;
};

}  // namespace torsamp::ensemble
