#include "ensemble/run.hpp"

#include <numeric>
#include <thread>

#include "ensemble/ranks/reducer.hpp"
#include "ensemble/ranks/worker.hpp"
#include "store/completeness.hpp"
#include "support/error.hpp"

namespace torsamp::ensemble {
namespace {

// The ranks that share a reducer, which is the first of them.
std::vector<int> group_of(const World& world, int group_size) {
  const int first = world.rank() / group_size * group_size;
  std::vector<int> ranks(std::min(group_size, world.size() - first));
  std::iota(ranks.begin(), ranks.end(), first);
  return ranks;
}

// Replicas are dealt to all ranks in turn; a group then shares out what its ranks were dealt.
std::vector<std::int64_t> share_of(const std::vector<int>& group, int ranks,
                                   const std::vector<std::int64_t>& replicas) {
  std::vector<std::int64_t> share;
  for (std::size_t k = 0; k < replicas.size(); ++k) {
    const int rank = static_cast<int>(k % ranks);
    if (rank >= group.front() && rank <= group.back()) share.push_back(replicas[k]);
  }
  return share;
}

void simulate(Link& link, Worker& worker, Reducer* reducer) {
  bool heard = false;
  const auto pump = [&] {
    while (auto message = link.receive()) {
      heard = true;
      message->is_order() ? worker.obey(std::move(*message)) : reducer->take(std::move(*message));
    }
    if (reducer != nullptr) reducer->tend();
  };
  while (!worker.has_quit()) {
    heard = false;
    pump();
    if (worker.busy() && !link.congested()) {
      worker.work(pump);
    } else if (!heard) {
      std::this_thread::sleep_for(std::chrono::microseconds(500));
    }
  }
}

Outcome conclude(const Job& job, Monitor& monitor) {
  monitor.refresh();
  const Inventory& inventory = monitor.inventory();
  const bool unfinished = !inventory.work_left(job).empty();
  if (unfinished && !job.target_reached()) return Outcome::stopped;

  for (std::int64_t index = job.range.first; index <= job.range.last; ++index) {
    const auto damage = inventory.unreadable().find(job.directory.replica_file(index));
    if (damage != inventory.unreadable().end()) support::fail("{}", redo_advice(damage->second));
  }
  std::vector<std::int64_t> failed;
  std::string first_cause;
  for (const auto& [id, header] : inventory.headers()) {
    if (header.failure.empty() || !job.range.contains(id.index)) continue;
    if (failed.empty()) first_cause = fmt::format("replica {} {}", id.index, header.failure);
    failed.push_back(id.index);
  }
  if (std::ssize(failed) == job.plan.replicas) {
    support::fail("every replica has blown up, so there is no result; {}", first_cause);
  }
  if (!failed.empty()) {
    support::fail("the result leaves out {}, and keeps any others; {}",
                  store::name_replicas(failed), first_cause);
  }
  return unfinished ? Outcome::target_reached : Outcome::done;
}

}  // namespace

Outcome run(const Job& job, World& world, const Observer& observer) {
  std::optional<Monitor> monitor;
  std::vector<std::int64_t> replicas;
  world.together([&] {
    if (world.rank() != 0) return;
    monitor.emplace(job, observer).refresh();
    replicas = monitor->inventory().work_left(job);
  });
  replicas = world.broadcast(replicas);

  const auto group = group_of(world, job.group_size);
  Link link(world);
  Worker worker(job, link, group.front());
  std::optional<Reducer> reducer;
  if (world.rank() == group.front()) {
    reducer.emplace(job, link, group, share_of(group, world.size(), replicas), observer,
                    monitor ? &*monitor : nullptr);
  }
  simulate(link, worker, reducer ? &*reducer : nullptr);

  // Rank 0 goes on watching the progress and the target while other groups are at work.
  world.together([&] { reducer ? reducer->finish() : void(); },
                 [&] { monitor ? monitor->tend() : void(); });
  std::int64_t outcome = 0;
  world.together(
      [&] { outcome = monitor ? static_cast<std::int64_t>(conclude(job, *monitor)) : 0; });
  return static_cast<Outcome>(world.broadcast(std::vector{outcome})[0]);
}

}  // namespace torsamp::ensemble
