#pragma once

#include <atomic>
#include <map>
#include <stdexcept>

#include "ensemble/claims/backlog.hpp"
#include "ensemble/claims/heartbeat.hpp"
#include "ensemble/observer.hpp"
#include "ensemble/reducer/patience.hpp"
#include "ensemble/reducer/pending_checkpoint.hpp"
#include "ensemble/reducer/turns.hpp"
#include "ensemble/status/monitor.hpp"

namespace torsamp::ensemble {

/// The part of one job that falls to one group of ranks.
struct Share {
  const Job& job;
  std::vector<std::int64_t> replicas;
  Monitor* monitor = nullptr;  // only rank 0 has one
};

/// Another run took a replica over. Nothing is wrong with the study.
struct ClaimLost : std::runtime_error {
  using runtime_error::runtime_error;
};

/// Sees a share's replicas through: it claims them, decides whose turn it is, saves them and lets
/// them go. After a call that throws, the others still work, so that the rest can be saved.
class Schedule {
 public:
  Schedule(const Share& share, int ranks, Clock& clock, const Observer& observer);

  /// The order for an idle rank, if a replica can be had now.
  std::optional<Message> next_turn();

  /// Takes a worker's report on a replica that was handed out.
  void take(Message report);

  /// Saves and lets go of the replicas that have no further turn.
  void retire();

  /// Saves the replica that has waited longest, if its file is older than `period` seconds.
  void save_oldest(double period);

  /// From now on there are no more turns.
  void close() { closed_ = true; }
  bool is_closed() const { return closed_; }

  bool target_reached() const;
  bool is_finished() const;

  /// Says what was left to other runs, and clears away what dead ones left behind.
  void finish();

  /// What is wrong with the first damaged file, whose replica was passed over; empty if none is.
  const std::string& damage() const { return damage_; }

 private:
  struct OpenReplica {
    PendingCheckpoint pending;
    Patience saving;
    bool running = false;
    bool lost = false;
    double heard_at = 0;
  };

  OpenReplica* open_next();
  OpenReplica* shortest_waiting();
  bool save(OpenReplica& replica);
  void update_heartbeat();

  const Job& job_;
  Monitor* monitor_;
  Clock& clock_;
  const Observer& observer_;
  Turns turns_;
  Heartbeat heartbeat_;
  Claims claims_;
  Backlog backlog_;
  Patience opening_;

  std::optional<std::int64_t> claimed_;  // and not yet opened
  std::map<std::int64_t, OpenReplica> open_;
  double steps_taken_ = 0, rank_seconds_ = 0;  // for the rate
  bool closed_ = false, announced_ = false;
  std::string damage_;
  std::atomic<bool> target_reached_;
  std::unique_ptr<Repeating> target_poll_;
};

}  // namespace torsamp::ensemble
