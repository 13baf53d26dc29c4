#include "statistics/mixing.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

double squared_distance(const Draw& a, const Draw& b, Span span) {
  double sum = 0;
  for (auto k = span.first; k < span.last; ++k) sum += square(a.values[k] - b.values[k]);
  return sum;
}

std::int64_t block_length(const Track& track, std::size_t block) {
  return track.edges[block + 1] - track.edges[block];
}

// The variance that the shortest blocks would show about the replica's mean, had they all been
// kept. Each decade is one block of the next, so this is a sum over decades: a nested analysis of
// variance.
double variance_within(const Track& track, Span span) {
  Draw sum = track.blocks[0];
  double variance = 0, squares = 0;
  for (std::size_t k = 1; k < track.blocks.size(); ++k) {
    const Draw& next = track.blocks[k];
    if (block_length(track, k) > block_length(track, k - 1)) {
      variance += std::exchange(squares, 0) / sum.weight;
    }
    squares += squared_distance(sum, next, span) / (1 / sum.weight + 1 / next.weight);
    sum += next;
  }
  return variance + squares / sum.weight;
}

// The length of the longest two equal blocks in a row that do not exceed `most`.
std::int64_t paired_length(const Series& series, std::int64_t most) {
  std::int64_t found = 0;
  for (const Track& track : series) {
    for (std::size_t k = 1; k < track.blocks.size(); ++k) {
      const auto length = block_length(track, k);
      if (length <= most && length == block_length(track, k - 1)) found = std::max(found, length);
    }
  }
  return found;
}

// Allan's variance of blocks of that length, times their weight.
double step_rate(const Series& series, std::int64_t length, Span span) {
  double sum = 0, count = 0;
  for (const Track& track : series) {
    for (std::size_t k = 1; k < track.blocks.size(); ++k) {
      if (block_length(track, k) != length || block_length(track, k - 1) != length) continue;
      const Draw &a = track.blocks[k - 1], &b = track.blocks[k];
      sum += squared_distance(a, b, span) / (1 / a.weight + 1 / b.weight);
      ++count;
    }
  }
  return sum / count;
}

}  // namespace

std::vector<Span> watched(const sampling::Description& description) {
  std::vector<Span> spans;
  for (const Order& order : orders(description.layout.grid)) {
    if (order.is_symmetric) spans.push_back(order.span);
  }
  if (description.has_energy && !description.ideal) spans.push_back({pair_energy, pair_energy + 1});
  return spans;
}

Rhat rhat(const Series& series, const sampling::Description& description) {
  Series chains;  // a replica that has only just begun would swamp the spread
  const std::int64_t longest = longest_of(series);
  std::ranges::copy_if(series, std::back_inserter(chains), [&](const Track& track) {
    return track.blocks.size() > 1 && 10 * length_of(track.edges) >= longest;
  });
  Rhat found;
  if (chains.size() < 2) return found;
  const Average average(replica_draws(chains));
  const auto count = static_cast<double>(chains.size());
  double draws = 0, dof_within = 0;
  for (const Track& track : chains) {
    draws += static_cast<double>(length_of(track.edges)) / block_length(track, 0) / count;
    dof_within += std::min<double>(track.blocks.size() - 1, 18);
  }
  const double by_chance = variance_ratio_limit(average.spread.dof(), dof_within, 5e-4);
  for (const Span span : watched(description)) {
    double within = 0;
    for (const Track& track : chains) within += variance_within(track, span) / count;
    if (within == 0) continue;
    const double ratio = count * average.noise(span) / within;
    const double value = std::sqrt((1 + ratio) * (draws - 1) / draws);
    if (value <= found.value) continue;
    found = {value, span.first, value > 1.1 && ratio * (draws - 1) > by_chance};
  }
  return found;
}

// Variance times length is the same for all blocks that are long beside the correlation time τ. For
// blocks of length l < τ, Allan's variance falls short of that by a factor of about 3 (τ / l)².
double slowness(const Series& series, const sampling::Grid& grid) {
  const std::int64_t longest = longest_of(series), length = paired_length(series, longest / 50);
  if (length == 0) return unknown;
  const Average average(piece_draws(series));
  constexpr double by_chance = 6;
  double ratio = 0;
  for (const Order& order : orders(grid)) {
    if (!order.is_symmetric) continue;
    const double rate = average.noise(order.span) * average.weight;
    ratio = std::fmax(ratio, rate / step_rate(series, length, order.span));
  }
  return ratio < by_chance ? 0 : std::sqrt(ratio / 3) * 10 * length / longest;
}

Measured effective_samples(const Average& average, const sampling::Grid& grid) {
  double least = unknown;
  for (const auto& [wave, span, is_symmetric] : orders(grid)) {
    if (!is_symmetric || (grid.dimensions == 3 && wave == 4)) continue;  // that would take ⟨P8⟩
    double mean_square = 1;                                              // cos² + sin²
    if (grid.dimensions == 3) {
      const double p2 = average.mean[1], p4 = average.mean[2];
      mean_square = wave == 1 ? (1 + 2 * p2) / 3 : (7 + 10 * p2 + 18 * p4) / 35;
    }
    if (average.noise(span) > 0) {
      least = std::fmin(least, (mean_square - average.power(span)) / average.noise(span));
    }
  }
  return {least, least * std::sqrt(2 / average.spread.dof())};
}

}  // namespace torsamp::statistics
