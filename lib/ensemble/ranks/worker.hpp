#pragma once

#include <optional>
#include <span>

#include "ensemble/clock.hpp"
#include "ensemble/ranks/link.hpp"
#include "ensemble/ranks/replica_loop.hpp"

namespace torsamp::ensemble {

/// Simulates what its reducer hands it, and streams the blocks back. Every rank has one.
class Worker {
 public:
  Worker(std::span<const Job> jobs, Link& link, int reducer, const Clock& clock);

  void obey(Message order);

  /// A short stretch of simulation. `pump` passes messages on while a start is being sought.
  void work(const std::function<void()>& pump);

  bool busy() const { return replica_.has_value(); }
  bool has_quit() const { return quit_; }

 private:
  void hand_back(Message::Kind kind, Checkpoint checkpoint);

  std::span<const Job> jobs_;
  Link& link_;
  int reducer_;
  std::optional<ReplicaLoop> replica_;
  std::int64_t turn_end_ = 0;
  Pace reports_;
  bool quit_ = false;
};

}  // namespace torsamp::ensemble
