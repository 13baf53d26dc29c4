#include "ensemble/ranks/replica_loop.hpp"

#include "ensemble/clock.hpp"
#include "sampling/trace.hpp"

namespace torsamp::ensemble {
namespace {

// A slice of work is short enough for a prompt answer to orders and signals, and long enough for
// the look at the clock and the messages to cost nothing.
constexpr double shortest_slice_seconds = 0.005, longest_slice_seconds = 0.015;

}  // namespace

ReplicaLoop::ReplicaLoop(const Job& job, Checkpoint from)
    : job_(job),
      accumulator_(job.description.layout),
      header_(std::move(from.header)),
      first_state_(std::move(from.state)),
      block_(from.blocks.empty() ? sampling::Block(job.description.layout)
                                 : std::move(from.blocks.back())) {
  first_state_.erase(store::configuration_array);
  if (auto trace = first_state_.extract(sampling::trace_array)) trace_ = std::move(trace.mapped());
}

bool ReplicaLoop::block_is_full() const {
  return block_.end == sampling::block_end(block_.begin, job_.description.shortest);
}

void ReplicaLoop::begin(const std::function<bool()>& keep_going) {
  const auto& field = job_.description.field;
  if (first_state_.empty()) {
    simulation_ = physics::start(job_.study, field, header_.id.index, keep_going);
    if (simulation_) trace_equilibration();
  } else {
    simulation_ = physics::resume(job_.study, field, header_.id.index, first_state_);
    first_state_.clear();
  }
}

void ReplicaLoop::work(const std::function<bool()>& keep_going) {
  if (block_is_full()) block_ = sampling::Block(job_.description.layout, block_.end);
  if (!simulation_) return begin(keep_going);
  const double before = cpu_seconds();
  const std::int64_t equilibration = job_.study.sampling.equilibration;
  const std::int64_t last_step = header_.steps + stride_;
  const bool sampling = header_.steps >= equilibration;
  take_steps(sampling ? last_step : std::min(last_step, equilibration));

  const double spent = cpu_seconds() - before;
  if (sampling) header_.cpu_seconds += spent;
  if (spent < shortest_slice_seconds && header_.steps == last_step) stride_ *= 2;
  if (spent > longest_slice_seconds && stride_ > 1) stride_ /= 2;
}

// It depends on the count of steps alone, so that no pause can move a sample or a point of the
// trace.
std::int64_t ReplicaLoop::next_observed_step() const {
  const study::Sampling& times = job_.study.sampling;
  if (header_.steps >= times.equilibration) {
    return times.equilibration + (header_.samples + 1) * times.interval;
  }
  return std::min(times.equilibration,
                  sampling::next_trace_point(header_.steps / times.interval) * times.interval);
}

void ReplicaLoop::take_steps(std::int64_t last_step) {
  while (header_.steps < last_step && !done() && !block_is_full()) {
    const std::int64_t observed = next_observed_step();
    const std::int64_t steps = std::min(last_step, observed) - header_.steps;
    simulation_->advance(steps);
    header_.steps += steps;
    if (header_.steps < observed) return;
    header_.steps > job_.study.sampling.equilibration ? take_sample() : trace_equilibration();
  }
}

void ReplicaLoop::take_sample() {
  const sampling::Frame& frame = simulation_->observe();
  accumulator_.add(frame, block_);
  const std::int64_t next_point = sampling::next_trace_point(header_.samples);
  if (++header_.samples == next_point) add_to_trace(frame);
}

// Monte Carlo may recover from a start whose forces overflow, so looking at it must not end it.
void ReplicaLoop::trace_equilibration() try {
  add_to_trace(simulation_->observe());
} catch (const physics::BlowUp&) {
  return;
}

void ReplicaLoop::add_to_trace(const sampling::Frame& frame) {
  const study::Study& study = job_.study;
  const auto steps = static_cast<double>(header_.steps - study.sampling.equilibration);
  sampling::append_to_trace(trace_, frame, study.system.dimensions,
                            steps * study.dynamics.time_step);
}

Checkpoint ReplicaLoop::checkpoint() const {
  Checkpoint now{header_};
  if (!simulation_) return now;
  now.state = simulation_->save();
  now.state[store::configuration_array] = simulation_->configuration().values;
  now.state[sampling::trace_array] = trace_;
  if (block_.samples > 0) now.blocks.push_back(block_);
  return now;
}

}  // namespace torsamp::ensemble
