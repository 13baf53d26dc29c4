#pragma once

#include <deque>
#include <exception>

#include "ensemble/ranks/link.hpp"
#include "ensemble/reducer/schedule.hpp"

namespace torsamp::ensemble {

/// Keeps a group of ranks busy with its shares of the jobs, and their replicas' files current. An
/// idle rank gets a replica of the first job that has one. A failure does not throw: it stops the
/// group in good order, and finish() tells.
class Reducer {
 public:
  /// There is one share for each job, in the order in which the workers know them.
  Reducer(std::vector<Share> shares, const std::vector<int>& ranks, Link& link, Clock& clock,
          const Observer& observer);

  void take(Message report);

  /// Hands out work and writes what is due. Once all is over, it tells the ranks to quit.
  void tend();

  /// Calls every replica back, to be saved.
  void stop();

  bool done() const { return done_; }

  /// Whether another run took a replica away, so that this one must be started again.
  bool lost_a_claim() const { return lost_a_claim_; }

  /// Throws the first failure, if there was one.
  void finish() const;

 private:
  void attempt(const std::function<void()>& action);
  void close(std::size_t job);
  std::optional<Message> next_turn();
  void hand_out();
  double checkpoint_period() const;

  std::vector<Share> shares_;
  int ranks_;
  Link& link_;
  Clock& clock_;
  const Observer& observer_;
  double began_;

  std::size_t next_job_ = 0;                   // the first that has not been begun
  std::map<std::size_t, Schedule> schedules_;  // of the jobs under way
  std::deque<int> idle_;
  std::map<int, std::size_t> busy_;  // each rank's job
  bool stopping_ = false, done_ = false, lost_a_claim_ = false;
  std::string damage_;
  std::exception_ptr failure_;
};

}  // namespace torsamp::ensemble
