#pragma once

#include <optional>

#include "ensemble/clock.hpp"
#include "ensemble/ranks/link.hpp"
#include "ensemble/ranks/replica_loop.hpp"

namespace torsamp::ensemble {

/// Simulates what its reducer hands it, and streams the blocks back. Every rank has one.
class Worker {
 public:
  Worker(const Job& job, Link& link, int reducer);

  void obey(Message order);

  /// A short stretch of simulation. `pump` passes messages on while a start is being sought.
  void work(const std::function<void()>& pump);

  bool busy() const { return replica_.has_value(); }
  bool has_quit() const { return quit_; }

 private:
  bool must_stop() const;
  void hand_back(Message::Kind kind, Checkpoint checkpoint);

  const Job& job_;
  Link& link_;
  int reducer_;
  std::optional<ReplicaLoop> replica_;
  Pace reports_;
  bool stop_ = false, quit_ = false;
};

}  // namespace torsamp::ensemble
