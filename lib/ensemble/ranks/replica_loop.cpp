#include "ensemble/ranks/replica_loop.hpp"

#include "ensemble/clock.hpp"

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
}

bool ReplicaLoop::block_is_full() const {
  return block_.end == sampling::block_end(block_.begin, job_.description.shortest);
}

void ReplicaLoop::work(const std::function<bool()>& keep_going) {
  if (block_is_full()) block_ = sampling::Block(job_.description.layout, block_.end);
  if (!simulation_) {
    const auto& field = job_.description.field;
    simulation_ = first_state_.empty()
                      ? physics::start(job_.study, field, header_.id.index, keep_going)
                      : physics::resume(job_.study, field, header_.id.index, first_state_);
    first_state_.clear();
    return;
  }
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

void ReplicaLoop::take_steps(std::int64_t last_step) {
  const study::Sampling& times = job_.study.sampling;
  while (header_.steps < last_step && !done() && !block_is_full()) {
    const std::int64_t next_sample = times.equilibration + (header_.samples + 1) * times.interval;
    const std::int64_t steps = std::min(last_step, next_sample) - header_.steps;
    simulation_->advance(steps);
    header_.steps += steps;
    if (header_.steps < next_sample) return;
    accumulator_.add(simulation_->observe(), block_);
    ++header_.samples;
  }
}

Checkpoint ReplicaLoop::checkpoint() const {
  Checkpoint now{header_};
  if (!simulation_) return now;
  now.state = simulation_->save();
  now.state[store::configuration_array] = simulation_->configuration().values;
  if (block_.samples > 0) now.blocks.push_back(block_);
  return now;
}

}  // namespace torsamp::ensemble
