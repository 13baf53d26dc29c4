#include "ensemble/ranks/worker.hpp"

#include <fmt/core.h>

#include "ensemble/signals.hpp"

namespace torsamp::ensemble {

using Kind = Message::Kind;

Worker::Worker(const Job& job, Link& link, int reducer)
    : job_(job), link_(link), reducer_(reducer), reports_(std::min(0.5, job.checkpoint_every)) {}

void Worker::obey(Message order) {
  if (order.kind == Kind::simulate) replica_.emplace(job_, std::move(order.checkpoint));
  stop_ |= order.kind == Kind::stop;
  quit_ |= order.kind == Kind::quit;
}

bool Worker::must_stop() const { return stop_ || stop_signalled(); }

void Worker::hand_back(Kind kind, Checkpoint checkpoint) {
  link_.send(reducer_, {kind, std::move(checkpoint)});
  replica_.reset();
}

void Worker::work(const std::function<void()>& pump) {
  if (!replica_) return;
  ReplicaLoop& replica = *replica_;
  Checkpoint failed{replica.header()};
  try {
    if (must_stop()) return hand_back(Kind::stopped, replica.checkpoint());
    replica.work([&] {
      pump();
      return !must_stop();
    });
    if (replica.done()) return hand_back(Kind::ended, replica.checkpoint());
    const auto report = [&] { link_.send(reducer_, {Kind::progress, replica.checkpoint()}); };
    if (replica.block_is_full()) return report();
    reports_.run_if_due(report);
  } catch (const physics::BlowUp& error) {
    failed.header.failure = fmt::format("blew up at step {}: {}", error.step, error.what());
    hand_back(Kind::ended, failed);
  } catch (const std::exception& error) {
    const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    failed.header.failure = memory ? "out of memory" : error.what();
    hand_back(Kind::broke, failed);
  }
}

}  // namespace torsamp::ensemble
