#include "ensemble/cost.hpp"

#include "ensemble/clock.hpp"
#include "ensemble/ranks/replica_loop.hpp"
#include "ensemble/signals.hpp"
#include "ensemble/status/inventory.hpp"

namespace torsamp::ensemble {

double memory_per_rank(const study::Study& study, int ranks_per_reducer) {
  const double block =
      sampling::block_bytes({{.bins = study.sampling.bins}, study.sampling.degree});
  const double state = 200.0 * static_cast<double>(study.system.particles);  // a generous bound
  const double pending = state + std::min(4e6, 100 * block) + 2 * block;
  return 2e7 + physics::estimated_memory(study) + (ranks_per_reducer + 2) * pending;
}

Remaining remaining_work(const Job& job) {
  job.directory.check(job.description, job.plan);
  Inventory inventory(job.directory.root(), job.description, job.range);
  const bool begun = job.directory.exists();
  if (begun) inventory.scan();
  Remaining left;
  for (const auto& [path, damage] : inventory.unreadable()) left.warnings.push_back(damage);
  if (!begun || !job.target_reached()) left.replicas = inventory.work_left(job);
  for (const std::int64_t index : left.replicas) {
    const auto found = inventory.headers().find({job.plan.seed, index});
    left.steps += job.plan.steps - (found == inventory.headers().end() ? 0 : found->second.steps);
  }
  return left;
}

Cost measure_cost(Job job) {
  Cost cost{.bytes_per_replica = 2e4};
  for (std::int64_t sample = 0; sample < job.plan.samples;
       sample = sampling::block_end(sample, job.description.shortest)) {
    cost.bytes_per_replica += block_bytes(job.description.layout);
  }

  job.study.sampling.equilibration = 0;
  ReplicaLoop replica(job, {{.id = {job.plan.seed, job.range.first}}});
  const double patience = wall_seconds() + 10;
  const auto keep_going = [&] { return wall_seconds() < patience && !stop_signalled(); };
  store::ReplicaHeader warm;  // the first steps after a start are not typical
  while (!replica.done() && replica.header().cpu_seconds < 0.5 && keep_going()) {
    if (replica.header().cpu_seconds < 0.15) warm = replica.header();
    replica.work(keep_going);
  }
  const auto steps = static_cast<double>(replica.header().steps - warm.steps);
  cost.seconds_per_step = steps > 0 ? (replica.header().cpu_seconds - warm.cpu_seconds) / steps
                                    : std::numeric_limits<double>::infinity();
  for (const auto& [name, values] : replica.checkpoint().state) {
    cost.bytes_per_replica += static_cast<double>(sizeof(double) * values.size());
  }
  return cost;
}

}  // namespace torsamp::ensemble
