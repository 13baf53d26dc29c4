#include "statistics/diagnostics/drift.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/diagnostics/transient.hpp"
#include "statistics/numerics/algebra.hpp"
#include "statistics/numerics/map_reduce.hpp"
#include "statistics/numerics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// Rare collisions give the energy a long tail, so an alarm needs a replica that begins half as far
// out again as any late point lies. A cure must bring it within their range.
constexpr double alarming_margin = 1.5, cured_margin = 1;

// The replicas without their first blocks. All begin with the same edges.
ReplicaSeries after(const ReplicaSeries& replicas, std::size_t blocks) {
  ReplicaSeries rest;
  const auto skip = static_cast<std::ptrdiff_t>(blocks);
  for (const TimeSeries& series : replicas) {
    if (series.blocks.size() <= blocks) continue;
    rest.push_back({{series.edges.begin() + skip, series.edges.end()},
                    {series.blocks.begin() + skip, series.blocks.end()}});
  }
  return rest;
}

std::size_t blocks_within(const Edges& edges, std::int64_t length) {
  return std::ranges::upper_bound(edges, edges.front() + length) - edges.begin() - 1;
}

const Edges& longest_edges(const ReplicaSeries& replicas) {
  return std::ranges::max_element(replicas, {}, [](auto& t) { return length_of(t.edges); })->edges;
}

// The first blocks minus the last half, weighted by the inverse of its variance.
std::vector<BatchMean> early_minus_late(const ReplicaSeries& replicas, std::size_t first_blocks) {
  std::vector<BatchMean> changes;
  for (const TimeSeries& series : replicas) {
    const std::size_t half = blocks_within(series.edges, length_of(series.edges) / 2);
    if (half < first_blocks) continue;
    const BatchMean early = series.over({0, first_blocks}),
                    late = series.over({half, series.blocks.size()});
    changes.push_back({early.replica, 1 / (1 / early.weight + 1 / late.weight),
                       difference(early.values, late.values)});
  }
  return changes;
}

Drift clearest_change(const ReplicaSeries& replicas, const sampling::Description& description) {
  const auto spans = tested_scalars(description);
  Drift found;
  const Edges& edges = longest_edges(replicas);
  const auto blocks_in_first = [&](int divisor) {
    return std::max<std::size_t>(blocks_within(edges, length_of(edges) / divisor), 1);
  };
  if (edges.size() < 3) return found;
  // Later pieces bound the variance of any stretch that is no longer than they are, even with one
  // replica. The last half has fewer of them, but less of the drift itself.
  const std::array later{Average(piece_means(after(replicas, blocks_in_first(10)))),
                         Average(piece_means(after(replicas, blocks_in_first(2))))};
  for (const int divisor : {100, 10, 2}) {
    const auto changes = early_minus_late(replicas, blocks_in_first(divisor));
    if (changes.empty()) continue;
    const Average change(changes);
    const auto compare = [&](const Average& noise, double scale) {
      if (noise.spread.dof() < least_useful_dof) return;
      for (const Span span : spans) {
        // Rare collisions make the energy of a short stretch far from normal.
        if (span.first == pair_energy && divisor == 100) continue;
        for (auto k = span.first; k < span.last; ++k) {
          const double t = change.mean[k] / std::sqrt(noise.variance[k] * scale);
          if (std::isnan(t)) continue;  // nothing changes, so nothing is tested
          const double size = normal_equivalent(t, noise.spread.dof());
          if (!(size <= found.size)) found = {size, scalar_name(description.layout, k)};
        }
      }
    };
    compare(change, 1);
    if (divisor == 2) continue;
    for (const Average& noise : later) compare(noise, noise.weight / change.weight);
  }
  return found;
}

}  // namespace

Drift drift(const Batches& batches) {
  const Selection& data = batches.data;
  const Edges& edges = longest_edges(batches.series);
  std::vector<sampling::Trace> traces;
  map_reduce(
      data.size(), data.threads(), [&](std::size_t r) { return data.trace(r); },
      [&](std::size_t, sampling::Trace trace) { traces.push_back(std::move(trace)); });
  Drift found = clearest_change(batches.series, data.description());
  const Transient transient = clearest_transient(traces, data.time_of(edges[0]), alarming_margin);
  if (transient.size > std::fmax(found.size, clear_drift))
    found = {transient.size, transient.quantity};
  if (!found.is_clear()) return found;
  for (std::size_t k = 1; k <= blocks_within(edges, length_of(edges) / 2); ++k) {
    // Only round times are tried: 1, 2, 5, 10, ... times the shortest.
    const auto digit = edges[k] / (edges[k + 1] - edges[k]);
    if (digit != 1 && digit != 2 && digit != 5) continue;
    // Where too few blocks are left to be tested, the traces decide alone.
    const double in_blocks = clearest_change(after(batches.series, k), data.description()).size;
    if ((std::isnan(in_blocks) ? !traces[0].empty() : in_blocks < cured_drift) &&
        clearest_transient(traces, data.time_of(edges[k]), cured_margin).size < cured_drift) {
      found.settled = edges[k];
      break;
    }
  }
  return found;
}

}  // namespace torsamp::statistics
