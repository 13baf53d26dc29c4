#include "ensemble/claims/backlog.hpp"

#include <algorithm>

#include "ensemble/clock.hpp"

namespace torsamp::ensemble {

std::optional<std::int64_t> Backlog::next() {
  while (!untried_.empty()) {
    const std::int64_t replica = untried_.front();
    untried_.pop_front();
    if (claims_.take(replica)) return replica;
    watched_[replica] = {};
  }
  for (auto& [replica, watch] : watched_) {
    if (try_again(replica, watch)) return watched_.extract(replica).key();
  }
  return std::nullopt;
}

bool Backlog::try_again(std::int64_t replica, Watch& watch) const {
  if (wall_seconds() < watch.next_try) return false;
  watch.next_try = wall_seconds() + 0.5;
  const auto holder = claims_.holder(replica);
  if (!holder) return claims_.take(replica);
  if (holder->name != watch.holder.name) watch.holder = *holder;
  watch.beats = holder->beat - watch.holder.beat;
  return false;
}

// The ranks of a killed mpirun live on for a second or two, so one heartbeat proves too little.
bool Backlog::may_yield_more() const {
  return !untried_.empty() ||
         std::ranges::any_of(watched_, [](const auto& item) { return item.second.beats < 4; });
}

std::map<std::string, std::vector<std::int64_t>> Backlog::held_elsewhere() const {
  std::map<std::string, std::vector<std::int64_t>> held;
  for (const auto& [replica, watch] : watched_) {
    if (watch.beats > 0) held[watch.holder.label].push_back(replica);
  }
  return held;
}

}  // namespace torsamp::ensemble
