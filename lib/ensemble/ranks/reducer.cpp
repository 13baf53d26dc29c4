#include "ensemble/ranks/reducer.hpp"

#include "ensemble/signals.hpp"
#include "store/completeness.hpp"
#include "store/reader.hpp"

namespace torsamp::ensemble {

using Kind = Message::Kind;

Reducer::Reducer(const Job& job, Link& link, const std::vector<int>& ranks,
                 const std::vector<std::int64_t>& replicas, const Observer& observer,
                 Monitor* monitor)
    : job_(job),
      link_(link),
      observer_(observer),
      monitor_(monitor),
      board_(job.directory),
      claims_(job.directory, board_, task_.name),
      backlog_(claims_, replicas),
      idle_(ranks.rbegin(), ranks.rend()),  // its own rank last: it has other things to do
      began_(wall_seconds()) {
  attempt([&] {
    beat();
    if (monitor_ != nullptr) claims_.sweep();
  });
}

void Reducer::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception&) {
    if (!failure_) failure_ = std::current_exception();
    stop();
  }
}

void Reducer::stop() {
  if (std::exchange(stopping_, true)) return;
  for (const auto& [rank, pending] : busy_) link_.send(rank, {Kind::stop});
}

void Reducer::take(Message report) {
  PendingCheckpoint& pending = busy_.at(report.sender);
  const store::ReplicaHeader header = report.checkpoint.header;
  steps_taken_ += static_cast<double>(header.steps - pending.latest().header.steps);
  rank_seconds_ += wall_seconds() - std::exchange(heard_at_[report.sender], wall_seconds());
  if (report.kind == Kind::broke) {
    attempt([&] { support::fail("replica {}: {}", header.id.index, header.failure); });
  } else {
    if (monitor_ != nullptr) {
      monitor_->inventory().record(header);
      for (const auto& block : report.checkpoint.blocks)
        monitor_->inventory().record(header.id, block);
    }
    pending.add(std::move(report.checkpoint));
  }
  if (report.kind == Kind::progress) return;
  if (report.kind == Kind::ended && !header.failure.empty()) {
    observer_.warn(fmt::format("replica {} {}", header.id.index, header.failure));
  }
  returned_.push_back(std::move(pending));
  busy_.erase(report.sender);
  idle_.push_back(report.sender);
  if (report.kind == Kind::stopped) stop();
}

void Reducer::tend() {
  if (done_) return;
  if (stop_signalled() || wall_seconds() >= job_.deadline) stop();
  if (wall_seconds() >= next_beat_) attempt([&] { beat(); });
  attempt([&] { hand_out(); });

  for (; !returned_.empty(); returned_.pop_front()) {
    if (returned_.front().is_due(0)) commit(returned_.front());
    claims_.release(returned_.front().latest().header.id.index);
  }
  // Checkpoints come sooner while the run is young, so that there is something to look at. One a
  // call keeps the reducer quick to answer.
  const double period = std::min(job_.checkpoint_every, std::max(2.0, wall_seconds() - began_) / 2);
  PendingCheckpoint* oldest = nullptr;
  for (auto& [rank, pending] : busy_) {
    if (!pending.is_due(period)) continue;
    if (oldest == nullptr || pending.committed_at() < oldest->committed_at()) oldest = &pending;
  }
  if (oldest != nullptr && !stopping_) commit(*oldest);
  if (monitor_ != nullptr && !stopping_) attempt([&] { monitor_->tend(); });

  done_ = busy_.empty() && (stopping_ || !backlog_.may_yield_more());
  if (!done_) return;
  for (const int rank : idle_) link_.send(rank, {Kind::quit});
}

// Once a second at first; later less often, to spare a file server that has a thousand tasks.
void Reducer::beat() {
  next_beat_ = wall_seconds() + std::clamp((wall_seconds() - began_) / 60, 1.0, 5.0);
  task_.rate = rank_seconds_ > 0 ? steps_taken_ / rank_seconds_ : 0;
  task_.steps.clear();
  for (const auto& [rank, pending] : busy_) {
    task_.steps[pending.latest().header.id.index] = pending.latest().header.steps;
  }
  board_.post(task_);
  if (job_.target_reached()) stop();
}

void Reducer::hand_out() {
  while (!stopping_ && !idle_.empty()) {
    const auto replica = backlog_.next();
    if (!replica) return;
    auto pending = open_replica(*replica);
    if (!pending || !job_.needs_work(pending->latest().header)) {  // another run may have done it
      claims_.release(*replica);
      continue;
    }
    link_.send(idle_.front(), {Kind::simulate, pending->latest()});
    heard_at_[idle_.front()] = wall_seconds();
    busy_.emplace(idle_.front(), std::move(*pending));
    idle_.pop_front();
    if (task_.steps.empty()) next_beat_ = 0;  // `status` should not show a new task as idle
  }
}

std::optional<PendingCheckpoint> Reducer::open_replica(std::int64_t replica) try {
  return PendingCheckpoint(job_, replica, [&](const sampling::Block& block) {
    if (monitor_ != nullptr) monitor_->inventory().record({job_.plan.seed, replica}, block);
  });
} catch (const store::Unreadable& error) {
  if (!failure_) failure_ = std::make_exception_ptr(std::runtime_error(redo_advice(error.what())));
  return std::nullopt;
}

void Reducer::commit(PendingCheckpoint& pending) {
  const std::int64_t replica = pending.latest().header.id.index;
  attempt([&] {
    try {
      pending.commit(claims_.scratch(replica));
    } catch (const std::exception& error) {
      if (!claims_.holds(replica) && job_.directory.exists()) {
        support::fail("another run took replica {} over while this one was not responding",
                      replica);
      }
      support::fail("{}; the same command goes on from the last checkpoint", error.what());
    }
  });
}

void Reducer::finish() {
  board_.remove(task_.name);
  for (const auto& [holder, replicas] : backlog_.held_elsewhere()) {
    observer_.warn(fmt::format("left {} to {}, which is at work on the same study",
                               store::name_replicas(replicas), holder));
  }
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace torsamp::ensemble
