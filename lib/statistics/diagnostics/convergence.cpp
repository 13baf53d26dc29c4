#include "statistics/diagnostics/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "statistics/numerics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// Gelman's customary limit. It means about five independent samples in a replica.
constexpr double high_rhat = 1.1;

// The chance of a false alarm for each scalar; up to four are tested.
constexpr double rhat_false_alarms = 5e-4;

// A replica that is this many times shorter than the longest would swamp the spread.
constexpr std::int64_t unfinished_ratio = 10;

// The last two decades of blocks, nine in each, hold nearly all of a replica's weight.
constexpr double most_dof_within = 18;

// The slowness compares pieces with blocks of at most a fiftieth of the run, of which there are
// nine pairs. The ratio of two such rough variances stays below six by chance.
constexpr std::int64_t run_over_short_block = 50;
constexpr double variance_ratio_by_chance = 6;

// An estimate of the variance of one orientation, from the difference of two batches.
double pair_variance(const BatchMean& a, const BatchMean& b, Span span) {
  double sum = 0;
  for (auto k = span.first; k < span.last; ++k) sum += square(a.values[k] - b.values[k]);
  return sum / (1 / a.weight + 1 / b.weight);
}

std::int64_t block_length(const TimeSeries& series, std::size_t block) {
  return series.edges[block + 1] - series.edges[block];
}

// The variance that the shortest blocks would show about the replica's mean, had they all been
// kept. Each decade is one block of the next, so this is a nested analysis of variance.
double variance_within(const TimeSeries& series, Span span) {
  BatchMean sum = series.blocks[0];
  double variance = 0, squares = 0;
  for (std::size_t k = 1; k < series.blocks.size(); ++k) {
    if (block_length(series, k) > block_length(series, k - 1)) {
      variance += std::exchange(squares, 0) / sum.weight;
    }
    squares += pair_variance(sum, series.blocks[k], span);
    sum += series.blocks[k];
  }
  return variance + squares / sum.weight;
}

// The length of the longest two equal blocks in a row that do not exceed `most`.
std::int64_t paired_length(const ReplicaSeries& replicas, std::int64_t most) {
  std::int64_t found = 0;
  for (const TimeSeries& series : replicas) {
    for (std::size_t k = 1; k < series.blocks.size(); ++k) {
      const auto length = block_length(series, k);
      if (length <= most && length == block_length(series, k - 1)) found = std::max(found, length);
    }
  }
  return found;
}

// The Allan variance of the blocks of that length, times their weight.
double allan_variance(const ReplicaSeries& replicas, std::int64_t length, Span span) {
  double sum = 0, count = 0;
  for (const TimeSeries& series : replicas) {
    for (std::size_t k = 1; k < series.blocks.size(); ++k) {
      if (block_length(series, k) != length || block_length(series, k - 1) != length) continue;
      sum += pair_variance(series.blocks[k - 1], series.blocks[k], span);
      ++count;
    }
  }
  return sum / count;
}

}  // namespace

std::vector<Span> tested_scalars(const sampling::Description& description) {
  std::vector<Span> spans;
  for (const Order& order : orders(description.layout)) {
    if (order.is_symmetric) spans.push_back(order.span);
  }
  if (description.has_energy && !description.ideal) spans.push_back({pair_energy, pair_energy + 1});
  return spans;
}

Rhat rhat(const ReplicaSeries& replicas, const sampling::Description& description) {
  ReplicaSeries chains;
  const std::int64_t longest = longest_of(replicas);
  std::ranges::copy_if(replicas, std::back_inserter(chains), [&](const TimeSeries& series) {
    return series.blocks.size() > 1 && unfinished_ratio * length_of(series.edges) >= longest;
  });
  Rhat found;
  if (chains.size() < 2) return found;
  const Average average(replica_means(chains));
  const auto count = static_cast<double>(chains.size());
  double draws = 0, dof_within = 0;
  for (const TimeSeries& chain : chains) {
    draws += static_cast<double>(length_of(chain.edges)) / block_length(chain, 0) / count;
    dof_within += std::min<double>(chain.blocks.size() - 1, most_dof_within);
  }
  const double by_chance =
      variance_ratio_limit(average.spread.dof(), dof_within, rhat_false_alarms);
  for (const Span span : tested_scalars(description)) {
    double within = 0;
    for (const TimeSeries& chain : chains) within += variance_within(chain, span) / count;
    if (within == 0) continue;
    const double ratio = count * average.noise(span) / within;
    const double value = std::sqrt((1 + ratio) * (draws - 1) / draws);
    if (value <= found.value) continue;
    found = {value, span.first, value > high_rhat && ratio * (draws - 1) > by_chance};
  }
  return found;
}

// Variance times length is the same for all blocks that are long beside the correlation time τ. For
// blocks of length l < τ, the Allan variance falls short of that by a factor of about 3 (τ / l)².
double slowness(const ReplicaSeries& replicas, const sampling::Layout& layout) {
  const std::int64_t longest = longest_of(replicas);
  const std::int64_t length = paired_length(replicas, longest / run_over_short_block);
  if (length == 0) return unknown;
  const Average average(piece_means(replicas));
  double ratio = 0;
  for (const Order& order : orders(layout)) {
    if (!order.is_symmetric) continue;
    const double rate = average.noise(order.span) * average.weight;
    ratio = std::fmax(ratio, rate / allan_variance(replicas, length, order.span));
  }
  return ratio < variance_ratio_by_chance ? 0 : std::sqrt(ratio / 3) * 10 * length / longest;
}

Measured effective_samples(const Average& average, const sampling::Layout& layout) {
  double least = unknown;
  for (const auto& [wave, span, is_symmetric] : orders(layout)) {
    if (!is_symmetric || (layout.grid.dimensions == 3 && wave == 4))
      continue;              // that would take ⟨P8⟩
    double mean_square = 1;  // cos² + sin²
    if (layout.grid.dimensions == 3) {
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
