#include "ensemble/ranks/worker.hpp"

#include <fmt/format.h>

#include "ensemble/signals.hpp"

namespace torsamp::ensemble {
namespace {

// Reports this often keep the progress lively, and let one reducer follow some 300 ranks.
constexpr double seconds_between_reports = 0.5;

}  // namespace

using Kind = Message::Kind;

Worker::Worker(std::span<const Job> jobs, Link& link, int reducer, const Clock& clock)
    : jobs_(jobs),
      link_(link),
      reducer_(reducer),
      reports_(clock, std::min(seconds_between_reports, jobs.front().checkpoint_every)) {}

// An order to stop may come after the replica was handed back, and then has no effect.
void Worker::obey(Message order) {
  if (order.kind == Kind::simulate) replica_.emplace(jobs_[order.job], std::move(order.checkpoint));
  turn_end_ = order.kind == Kind::simulate ? order.turn_end : 0;
  quit_ = order.kind == Kind::quit;
}

void Worker::hand_back(Kind kind, Checkpoint checkpoint) {
  link_.send(reducer_, {kind, std::move(checkpoint)});
  replica_.reset();
}

void Worker::work(const std::function<void()>& pump) {
  if (!replica_) return;
  ReplicaLoop& replica = *replica_;
  const auto goes_on = [&] {
    return !stop_signalled() && !replica.done() && replica.header().samples < turn_end_;
  };
  Checkpoint failed{replica.header()};
  try {
    if (goes_on()) {
      replica.work([&] {
        pump();
        return goes_on();
      });
    }
    if (!goes_on()) {
      return hand_back(stop_signalled() ? Kind::signalled : Kind::returned, replica.checkpoint());
    }
    const auto report = [&] { link_.send(reducer_, {Kind::progress, replica.checkpoint()}); };
    if (replica.block_is_full()) return report();
    reports_.run_if_due(report);
  } catch (const physics::BlowUp& error) {
    failed.header.failure = fmt::format("blew up at step {}: {}", error.step, error.what());
    hand_back(Kind::returned, failed);
  } catch (const std::exception& error) {
    const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    failed.header.failure = memory ? "out of memory" : error.what();
    hand_back(Kind::broke, failed);
  }
}

}  // namespace torsamp::ensemble
