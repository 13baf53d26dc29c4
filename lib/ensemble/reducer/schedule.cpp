#include "ensemble/reducer/schedule.hpp"

#include "store/completeness.hpp"
#include "store/reader.hpp"
#include "support/files.hpp"

namespace torsamp::ensemble {
namespace {

// A task hears of the target having been reached within a twentieth of its age, inside these
// limits, in seconds. Each look is one small file.
constexpr double first_poll_period = 0.5, last_poll_period = 5, polls_per_age = 20;

}  // namespace

Schedule::Schedule(const Share& share, int ranks, Clock& clock, const Observer& observer)
    : job_(share.job),
      monitor_(share.monitor),
      clock_(clock),
      observer_(observer),
      turns_(job_, std::ssize(share.replicas), ranks),
      heartbeat_(job_.directory, job_.range, clock),
      claims_(job_.directory, heartbeat_.board(), heartbeat_.name()),
      backlog_(claims_, share.replicas, clock),
      opening_(clock),
      target_reached_(job_.target_reached()) {
  if (!job_.target_error) return;
  target_poll_ = clock.repeat(first_poll_period, [this, began = clock.now()] {
    if (job_.target_reached()) target_reached_ = true;
    return std::clamp((clock_.now() - began) / polls_per_age, first_poll_period, last_poll_period);
  });
}

bool Schedule::target_reached() const {
  return target_reached_ || (monitor_ != nullptr && monitor_->target_reached());
}

bool Schedule::is_finished() const {
  return open_.empty() && (closed_ || (!claimed_ && !backlog_.may_yield_more()));
}

std::optional<Message> Schedule::next_turn() {
  if (closed_ || target_reached()) return std::nullopt;
  const auto under_way = std::ranges::count_if(
      open_, [&](const auto& item) { return job_.needs_work(item.second.pending.header()); });
  OpenReplica* replica = nullptr;
  if (under_way < turns_.most_open()) opening_.attempt([&] { replica = open_next(); });
  if (replica == nullptr) replica = shortest_waiting();
  if (replica == nullptr) return std::nullopt;

  replica->running = true;
  replica->heard_at = clock_.now();
  update_heartbeat();
  if (!std::exchange(announced_, true)) heartbeat_.beat();  // or `status` would show it as idle
  return Message{.kind = Message::Kind::simulate,
                 .checkpoint = replica->pending.starting_point(),
                 .turn_end = turns_.end_of_turn(replica->pending.header().samples)};
}

Schedule::OpenReplica* Schedule::open_next() {
  while (claimed_ || (claimed_ = backlog_.next())) {
    const std::int64_t index = claimed_.value_or(0);
    try {
      PendingCheckpoint pending(job_, index, clock_, [&](const sampling::Block& block) {
        if (monitor_ != nullptr) monitor_->inventory().record({job_.plan.seed, index}, block);
      });
      if (monitor_ != nullptr) monitor_->inventory().record(pending.header());
      if (job_.needs_work(pending.header())) {  // or else another run has done it meanwhile
        claimed_.reset();
        return &open_.emplace(index, OpenReplica{std::move(pending), Patience(clock_)})
                    .first->second;
      }
    } catch (const store::Unreadable& error) {
      if (damage_.empty()) damage_ = redo_advice(error.what());
      if (monitor_ != nullptr) monitor_->inventory().record_damage(index, error.what());
    }
    claims_.release(index);
    claimed_.reset();
  }
  return nullptr;
}

Schedule::OpenReplica* Schedule::shortest_waiting() {
  OpenReplica* shortest = nullptr;
  for (auto& [index, replica] : open_) {
    const store::ReplicaHeader& header = replica.pending.header();
    if (replica.running || !job_.needs_work(header)) continue;
    if (shortest == nullptr || header.samples < shortest->pending.header().samples) {
      shortest = &replica;
    }
  }
  return shortest;
}

void Schedule::take(Message report) {
  const store::ReplicaHeader header = report.checkpoint.header;
  OpenReplica& replica = open_.at(header.id.index);
  replica.running = report.kind == Message::Kind::progress;
  if (report.kind == Message::Kind::broke) {
    support::fail("{}", job_.about(fmt::format("replica {}: {}", header.id.index, header.failure)));
  }
  if (!header.failure.empty()) {
    observer_.warn(job_.about(fmt::format("replica {} {}", header.id.index, header.failure)));
  }
  steps_taken_ += static_cast<double>(header.steps - replica.pending.header().steps);
  rank_seconds_ += clock_.now() - std::exchange(replica.heard_at, clock_.now());
  if (monitor_ != nullptr) {
    for (const auto& block : report.checkpoint.blocks)
      monitor_->inventory().record(header.id, block);
    monitor_->inventory().record(header);
  }
  replica.pending.add(std::move(report.checkpoint));
  update_heartbeat();
}

// Replicas that wait for their turn count as running, at their share of the ranks' speed.
void Schedule::update_heartbeat() {
  heartbeat_.edit([&](Task& task) {
    task.steps.clear();
    for (const auto& [index, replica] : open_) {
      const store::ReplicaHeader& header = replica.pending.header();
      if (job_.needs_work(header)) task.steps[index] = header.steps;
    }
    const auto running =
        std::ranges::count_if(open_, [](const auto& item) { return item.second.running; });
    if (rank_seconds_ == 0 || running == 0 || task.steps.empty()) return;
    task.rate = steps_taken_ / rank_seconds_ * running / task.steps.size();
  });
}

void Schedule::retire() {
  for (auto next = open_.begin(); next != open_.end();) {
    const auto item = next++;
    OpenReplica& replica = item->second;
    if (replica.running || (!closed_ && job_.needs_work(replica.pending.header()))) continue;
    const auto let_go = [&] {
      claims_.release(item->first);
      open_.erase(item);
    };
    try {
      if (!replica.lost && replica.pending.is_due(0) && !save(replica)) continue;
    } catch (const std::exception&) {
      let_go();
      throw;
    }
    let_go();
  }
}

void Schedule::save_oldest(double period) {
  OpenReplica* oldest = nullptr;
  for (auto& [index, replica] : open_) {
    if (replica.lost || !replica.pending.is_due(period) || !replica.saving.is_ready()) continue;
    if (oldest == nullptr || replica.pending.committed_at() < oldest->pending.committed_at()) {
      oldest = &replica;
    }
  }
  if (oldest != nullptr) save(*oldest);
}

// Returns false if the file system failed for the moment.
bool Schedule::save(OpenReplica& replica) {
  const std::int64_t index = replica.pending.header().id.index;
  const auto commit = [&] {
    try {
      replica.pending.commit(claims_.scratch(index));
    } catch (const std::exception&) {
      replica.lost = !claims_.holds(index) && job_.directory.exists();
      if (!replica.lost) throw;
    }
  };
  bool saved = false;
  try {
    saved = replica.saving.attempt(commit);
  } catch (const std::exception& error) {
    support::fail("{}; the same command goes on from the last checkpoint", error.what());
  }
  if (replica.lost) {
    throw ClaimLost(job_.about(
        fmt::format("another run took replica {} over while this one was not responding", index)));
  }
  return saved;
}

void Schedule::finish() {
  if (claimed_) claims_.release(*claimed_);
  for (const auto& [holder, replicas] : backlog_.held_elsewhere()) {
    observer_.warn(job_.about(fmt::format("left {} to {}, which is at work on the same study",
                                          store::name_replicas(replicas), holder)));
  }
  try {
    claims_.sweep(job_.range);
  } catch (const support::FileError&) {
    return;  // What is left harms no one, and the next run tries again.
  }
}

}  // namespace torsamp::ensemble
