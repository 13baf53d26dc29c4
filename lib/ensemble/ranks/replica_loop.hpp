#pragma once

#include <functional>
#include <memory>

#include "ensemble/job.hpp"
#include "ensemble/ranks/message.hpp"
#include "physics/simulation.hpp"
#include "sampling/accumulator.hpp"

namespace torsamp::ensemble {

/// Steps one replica and samples it into one block at a time.
class ReplicaLoop {
 public:
  /// `from` holds the last block stored, if any. The job must outlive the loop.
  ReplicaLoop(const Job& job, Checkpoint from);

  /// Works for about 10 ms, or to the end of a block. Throws physics::BlowUp.
  /// The search for a start can take longer, and calls `keep_going` meanwhile.
  void work(const std::function<bool()>& keep_going);

  const store::ReplicaHeader& header() const { return header_; }
  bool done() const { return !job_.needs_work(header_); }

  /// A full block must be handed on with checkpoint(): the next work() replaces it.
  bool block_is_full() const;

  Checkpoint checkpoint() const;

 private:
  void take_steps(std::int64_t last_step);

  const Job& job_;
  sampling::Accumulator accumulator_;
  store::ReplicaHeader header_;
  store::Arrays first_state_;
  sampling::Block block_;
  std::unique_ptr<physics::Simulation> simulation_;
  std::int64_t stride_ = 1;  // steps in a slice
};

}  // namespace torsamp::ensemble
