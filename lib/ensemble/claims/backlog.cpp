#include "ensemble/claims/backlog.hpp"

#include <algorithm>

namespace torsamp::ensemble {
namespace {

constexpr double seconds_between_tries = 0.5;

// The ranks of a killed mpirun live on for a second or two, so one heartbeat proves too little.
constexpr std::int64_t beats_that_prove_work = 4;

}  // namespace

std::optional<std::int64_t> Backlog::next() {
  while (!untried_.empty()) {
    const std::int64_t replica = untried_.front();
    const bool taken = claims_.take(replica);
    untried_.pop_front();
    if (taken) return replica;
    held_[replica] = {};
  }
  for (auto& [replica, held] : held_) {
    if (try_again(replica, held)) return held_.extract(replica).key();
  }
  return std::nullopt;
}

bool Backlog::try_again(std::int64_t replica, Held& held) const {
  if (clock_.now() < held.next_try) return false;
  const auto holder = claims_.holder(replica);
  if (!holder || claims_.holds(replica)) {
    if (claims_.take(replica)) return true;
  } else {
    if (holder->name != held.holder.name) held.holder = *holder;
    held.beats = holder->beat - held.holder.beat;
  }
  held.next_try = clock_.now() + seconds_between_tries;
  return false;
}

bool Backlog::may_yield_more() const {
  const auto in_doubt = [](const auto& item) { return item.second.beats < beats_that_prove_work; };
  return !untried_.empty() || std::ranges::any_of(held_, in_doubt);
}

std::map<std::string, std::vector<std::int64_t>> Backlog::held_elsewhere() const {
  std::map<std::string, std::vector<std::int64_t>> by_holder;
  for (const auto& [replica, held] : held_) {
    if (held.beats > 0) by_holder[held.holder.label].push_back(replica);
  }
  return by_holder;
}

}  // namespace torsamp::ensemble
