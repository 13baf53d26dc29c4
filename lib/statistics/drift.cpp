#include "statistics/drift.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/mixing.hpp"
#include "statistics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// The tracks without their first blocks. All begin with the same edges.
Series after(const Series& series, std::size_t blocks) {
  Series rest;
  const auto skip = static_cast<std::ptrdiff_t>(blocks);
  for (const Track& track : series) {
    if (track.blocks.size() <= blocks) continue;
    rest.push_back({{track.edges.begin() + skip, track.edges.end()},
                    {track.blocks.begin() + skip, track.blocks.end()}});
  }
  return rest;
}

std::size_t blocks_within(const Edges& edges, std::int64_t length) {
  return std::ranges::upper_bound(edges, edges.front() + length) - edges.begin() - 1;
}

const Edges& longest_edges(const Series& series) {
  return std::ranges::max_element(series, {}, [](auto& t) { return length_of(t.edges); })->edges;
}

// The first blocks minus the last half, weighted by the inverse of its variance.
std::vector<Draw> early_minus_late(const Series& series, std::size_t first_blocks) {
  std::vector<Draw> changes;
  for (const Track& track : series) {
    const std::size_t half = blocks_within(track.edges, length_of(track.edges) / 2);
    if (half < first_blocks) continue;
    const Draw early = track.over({0, first_blocks}),
               late = track.over({half, track.blocks.size()});
    changes.push_back({early.replica, 1 / (1 / early.weight + 1 / late.weight),
                       difference(early.values, late.values)});
  }
  return changes;
}

Drift clearest_change(const Series& series, const std::vector<Span>& spans) {
  Drift found;
  const Edges& edges = longest_edges(series);
  const auto blocks_in_first = [&](int divisor) {
    return std::max<std::size_t>(blocks_within(edges, length_of(edges) / divisor), 1);
  };
  if (edges.size() < 3) return found;
  // Later pieces bound the variance of any stretch that is no longer than they are, even with one
  // replica. The last half has fewer of them, but less of the drift itself.
  const std::array later{Average(piece_draws(after(series, blocks_in_first(10)))),
                         Average(piece_draws(after(series, blocks_in_first(2))))};
  for (const int divisor : {100, 10, 2}) {
    const auto changes = early_minus_late(series, blocks_in_first(divisor));
    if (changes.empty()) continue;
    const Average change(changes);
    const auto judge = [&](const Average& noise, double scale) {
      if (noise.spread.dof() < 2.5) return;
      for (const Span span : spans) {
        // Rare collisions make the energy of a short stretch far from normal.
        if (span.first == pair_energy && divisor == 100) continue;
        for (auto k = span.first; k < span.last; ++k) {
          const double t = change.mean[k] / std::sqrt(noise.variance[k] * scale);
          if (std::isnan(t)) continue;  // nothing changes, so nothing is tested
          const double size = normal_equivalent(t, noise.spread.dof());
          if (!(size <= found.size)) found = {size, k};
        }
      }
    };
    judge(change, 1);
    if (divisor == 2) continue;
    for (const Average& noise : later) judge(noise, noise.weight / change.weight);
  }
  return found;
}

}  // namespace

Drift drift(const Series& series, const sampling::Description& description) {
  const auto spans = watched(description);
  Drift found = clearest_change(series, spans);
  if (!found.is_clear()) return found;
  const Edges& edges = longest_edges(series);
  for (std::size_t k = 1; k <= blocks_within(edges, length_of(edges) / 2); ++k) {
    const auto digit = edges[k] / (edges[k + 1] - edges[k]);
    if (digit != 1 && digit != 2 && digit != 5) continue;
    if (clearest_change(after(series, k), spans).size < 2.5) {
      found.settled = edges[k];
      break;
    }
  }
  return found;
}

}  // namespace torsamp::statistics
