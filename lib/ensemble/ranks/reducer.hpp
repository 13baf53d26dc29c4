#pragma once

#include <exception>
#include <list>

#include "ensemble/claims/backlog.hpp"
#include "ensemble/ranks/link.hpp"
#include "ensemble/ranks/pending_checkpoint.hpp"
#include "ensemble/status/monitor.hpp"

namespace torsamp::ensemble {

/// Hands replicas to a group of ranks, takes their blocks and keeps their files current.
/// A failure to write does not throw: it stops the group in good order, and finish() tells.
class Reducer {
 public:
  /// Only rank 0 has a monitor.
  Reducer(const Job& job, Link& link, const std::vector<int>& ranks,
          const std::vector<std::int64_t>& replicas, const Observer& observer, Monitor* monitor);

  void take(Message report);

  /// Hands out work, writes what is due, and decides when to stop.
  void tend();

  bool done() const { return done_; }

  /// Leaves the board, and throws the first failure, if there was one.
  void finish();

 private:
  void attempt(const std::function<void()>& action);
  void beat();
  void hand_out();
  std::optional<PendingCheckpoint> open_replica(std::int64_t replica);
  void commit(PendingCheckpoint& pending);
  void stop();

  const Job& job_;
  Link& link_;
  const Observer& observer_;
  Monitor* monitor_;
  TaskBoard board_;
  Task task_ = TaskBoard::this_process();
  Claims claims_;
  Backlog backlog_;

  std::deque<int> idle_;
  std::map<int, PendingCheckpoint> busy_;  // by rank
  std::list<PendingCheckpoint> returned_;  // to be written and released
  double began_, next_beat_ = 0;
  double steps_taken_ = 0, rank_seconds_ = 0;  // for the rate
  std::map<int, double> heard_at_;             // by rank
  bool stopping_ = false, done_ = false;
  std::exception_ptr failure_;
};

}  // namespace torsamp::ensemble
