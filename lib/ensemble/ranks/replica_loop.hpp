#pragma once

#include <functional>
#include <memory>

#include "ensemble/job.hpp"
#include "ensemble/ranks/message.hpp"
#include "physics/simulation.hpp"
#include "sampling/accumulator.hpp"

namespace torsamp::ensemble {

/// Steps one replica, samples it into one block at a time, and keeps its trace.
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
  void begin(const std::function<bool()>& keep_going);
  void take_steps(std::int64_t last_step);
  std::int64_t next_observed_step() const;
  void take_sample();
  void trace_equilibration();
  void add_to_trace(const sampling::Frame& frame);

  const Job& job_;
  sampling::Accumulator accumulator_;
  store::ReplicaHeader header_;
  store::Arrays first_state_;
  sampling::Block block_;
  std::vector<double> trace_;
  std::unique_ptr<physics::Simulation> simulation_;
  std::int64_t stride_ = 1;  // steps in a slice
};

}  // namespace torsamp::ensemble
