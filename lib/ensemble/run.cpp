#include "ensemble/run.hpp"

#include <numeric>
#include <thread>

#include "ensemble/ranks/worker.hpp"
#include "ensemble/reducer/reducer.hpp"
#include "ensemble/signals.hpp"

namespace torsamp::ensemble {
namespace {

// The ranks that share a reducer, which is the first of them.
std::vector<int> group_of(const World& world, int group_size) {
  const int first = world.rank() / group_size * group_size;
  std::vector<int> ranks(std::min(group_size, world.size() - first));
  std::iota(ranks.begin(), ranks.end(), first);
  return ranks;
}

// The replicas of one job after another are dealt to all ranks in turn, so every group gets its
// part of each point of a sweep. A group then shares out what its ranks were dealt.
std::vector<Share> deal(std::span<const Job> jobs, const World& world,
                        const std::vector<int>& group, Monitors* monitors) {
  std::vector<Share> shares;
  int rank = 0;
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    Monitor* monitor = monitors != nullptr ? &(*monitors)[k] : nullptr;
    std::vector<std::int64_t> left;
    if (monitor != nullptr && !monitor->target_reached()) {
      left = monitor->inventory().work_left(jobs[k], jobs[k].range);
    }
    shares.push_back({jobs[k], {}, monitor});
    for (const std::int64_t replica : world.broadcast(left)) {
      if (rank >= group.front() && rank <= group.back()) shares.back().replicas.push_back(replica);
      rank = (rank + 1) % world.size();
    }
  }
  return shares;
}

void simulate(Link& link, Worker& worker, Reducer* reducer, Monitors* monitors) {
  constexpr std::chrono::microseconds idle_pause(500);
  bool heard = false;
  const auto pump = [&] {
    while (auto message = link.receive()) {
      heard = true;
      message->is_order() ? worker.obey(std::move(*message)) : reducer->take(std::move(*message));
    }
    if (reducer == nullptr) return;
    if (stop_signalled()) reducer->stop();
    reducer->tend();
    if (monitors != nullptr) monitors->report_if_due();
  };
  while (!worker.has_quit()) {
    heard = false;
    pump();
    if (worker.busy() && !link.congested()) {
      worker.work(pump);
    } else if (!heard) {
      std::this_thread::sleep_for(idle_pause);
    }
  }
}

}  // namespace

Outcome run(std::span<const Job> jobs, World& world, const Observer& observer) {
  Clock& clock = real_clock();
  std::unique_ptr<Monitors> monitors;
  world.together([&] {
    if (world.rank() == 0) monitors = std::make_unique<Monitors>(jobs, clock, observer);
  });

  const auto group = group_of(world, jobs.front().group_size);
  auto shares = deal(jobs, world, group, monitors.get());
  const auto link = connect(world);
  Worker worker(jobs, *link, group.front(), clock);
  std::unique_ptr<Reducer> reducer;
  if (world.rank() == group.front()) {
    reducer = std::make_unique<Reducer>(std::move(shares), group, *link, clock, observer);
  }
  simulate(*link, worker, reducer.get(), monitors.get());

  // Rank 0 goes on watching the progress and the target while other groups are at work.
  world.together([&] { reducer ? reducer->finish() : void(); },
                 [&] { monitors ? monitors->report_if_due() : void(); });
  if (world.any(reducer && reducer->lost_a_claim())) return Outcome::stopped;
  bool stopped = false;
  world.together([&] {
    if (!monitors) return;
    monitors->finish();
    stopped = conclude(jobs, *monitors, observer) == Outcome::stopped;
  });
  return world.any(stopped) ? Outcome::stopped : Outcome::done;
}

}  // namespace torsamp::ensemble
