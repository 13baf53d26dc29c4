#include "ensemble/cost.hpp"

#include "ensemble/clock.hpp"
#include "ensemble/ranks/replica_loop.hpp"
#include "ensemble/reducer/pending_checkpoint.hpp"
#include "ensemble/reducer/turns.hpp"
#include "ensemble/signals.hpp"
#include "ensemble/status/inventory.hpp"
#include "physics/description.hpp"

namespace torsamp::ensemble {
namespace {

constexpr double program_bytes = 2e7;         // with MPI and HDF5
constexpr double state_bytes_per_body = 200;  // a generous bound
constexpr double file_overhead_bytes = 2e4;

// The speed is timed between these two amounts of processor time, since the first steps after a
// start are not typical. A start that is hard to find is given up after some seconds of waiting.
constexpr double warm_up_seconds = 0.15, timing_seconds = 0.5, longest_wait_seconds = 10;

}  // namespace

double memory_of_rank(const study::Study& study, int rank, int ranks, int group_size,
                      std::int64_t replicas, bool has_target) {
  const double block = sampling::block_bytes(physics::layout_of(study));
  const double state = state_bytes_per_body * static_cast<double>(study.system.particles);
  const double pending = state + std::min(most_pending_bytes, most_blocks * block) + 2 * block;
  double bytes = program_bytes;
  if (rank < replicas) bytes += physics::estimated_memory(study) + 2 * pending;
  if (rank % group_size == 0) {
    const std::int64_t group = std::min(group_size, ranks - rank);
    bytes += pending * std::min(replicas, has_target ? std::max(group, replicas_in_turn) : group);
  }
  return bytes;
}

Remaining remaining_work(const Job& job) {
  job.directory.check(job.description, job.plan);
  Inventory inventory(job.directory.root(), job.description);
  const bool begun = job.directory.exists();
  if (begun) inventory.scan(job.has_every_replica() ? Range{} : job.range);
  inventory.read_headers(job.range);
  Remaining left;
  for (const auto& [index, damage] : inventory.damage()) left.warnings.push_back(damage);
  if (!begun || !job.target_reached()) left.replicas = inventory.work_left(job, job.range);
  const auto headers = inventory.headers();
  for (const std::int64_t index : left.replicas) {
    const auto found = headers.find({job.plan.seed, index});
    left.steps += job.plan.steps - (found == headers.end() ? 0 : found->second.steps);
  }
  return left;
}

Cost measure_cost(Job job) {
  Cost cost{.bytes_per_replica = file_overhead_bytes};
  for (std::int64_t sample = 0; sample < job.plan.samples;
       sample = sampling::block_end(sample, job.description.shortest)) {
    cost.bytes_per_replica += block_bytes(job.description.layout);
  }

  job.study.sampling.equilibration = 0;
  ReplicaLoop replica(job, {{.id = {job.plan.seed, job.range.first}}});
  const double patience = wall_seconds() + longest_wait_seconds;
  const auto keep_going = [&] { return wall_seconds() < patience && !stop_signalled(); };
  store::ReplicaHeader warm;
  while (!replica.done() && replica.header().cpu_seconds < timing_seconds && keep_going()) {
    if (replica.header().cpu_seconds < warm_up_seconds) warm = replica.header();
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
