#include "statistics/diagnostics/torque_balance.hpp"

#include <algorithm>
#include <cmath>

#include "sampling/harmonics.hpp"
#include "statistics/estimators/layer_modes.hpp"
#include "statistics/numerics/quantiles.hpp"
#include "statistics/samples/scalars.hpp"

namespace torsamp::statistics {
namespace {

// Every time step leaves some gap between counting and torque, which a long enough run will find.
// A relative gap below this is usual for the advised steps, and draws no warning.
constexpr double tolerated_gap = 0.02;

// How often noise may pass for a signal, a wrong temperature, or a gap in the smoothest mode. The
// mode of rank n gets 1/n² of that, so that the sum over all modes stays small.
constexpr double false_signals = 1e-3, false_temperatures = 1e-3, false_gaps = 2e-4;

// Means of fewer orientations are too far from normal to be tested.
constexpr double fewest_orientations = 100;

// A gap with a smaller variance is only rounding: nothing moves.
constexpr double frozen_variance = 1e-24;

// With this many bins to a wave, the grid shifts a mode by much less than the tolerated gap.
constexpr int least_bins_per_wave = 16;

// Higher harmonics would add many modes and little signal.
constexpr int highest_tested_degree = 6;

// Layers of molecular size have their signal at a high wave number, so the rank of a wave along z
// rises slowly. The first few hundred are tested, as far as they have four layers to a wave.
constexpr int first_layer_rank = 3, half_waves_per_rank = 16, most_half_waves = 256;

// For each mode, its amplitude by counting and then the gap, torque minus counting.
struct Comparison {
  Vector values;
  std::vector<int> ranks;  // of each mode: 1 for the smoothest

  void add(int rank, double counted, double from_torque) {
    values.insert(values.end(), {counted, from_torque - counted});
    ranks.push_back(rank);
  }
};

Comparison compare_modes(const sampling::Description& description, const Space& angle,
                         const sampling::Block& block) {
  const sampling::Grid& grid = description.layout.grid;
  const int step = grid.symmetry == sampling::Symmetry::polar ? 1 : 2;
  Comparison found;
  const Vector exact = scalars(description, block);
  for (const auto& [wave, span, is_symmetric] : orders(description.layout)) {
    const double norm = std::sqrt(angle.uniform[0] * (grid.dimensions == 2 ? 2 : 2 * wave + 1));
    for (auto k = span.first; k < span.last && is_symmetric; ++k) {
      found.add((wave + 1) / 2, norm * exact[k], norm * exact[order_by_torque + k]);
    }
  }
  const auto modes = angle.estimates(block).modes;
  for (int b = 0; b < std::min<int>(angle.bands.size(), grid.bins / least_bins_per_wave); ++b) {
    const int wave = step * (b + 1);
    const bool is_order = std::ranges::count(orders(description.layout), wave, &Order::wave) > 0;
    const bool is_forbidden =
        description.layout.director_fold > 2 && wave % description.layout.director_fold != 0;
    if (is_order || is_forbidden) continue;
    for (auto k = angle.bands[b].first; k < angle.bands[b].last; ++k) {
      found.add((wave + 1) / 2, modes[counting][k], modes[torque][k]);
    }
  }
  for (int l = step; l <= std::min(description.layout.degree, highest_tested_degree); l += step) {
    for (int m = -l; m <= l; ++m) {
      if (m == 0) continue;
      const int k = sampling::harmonic_index(l, m);
      const double scale = l * (l + 1) * description.temperature * block.orientations;
      found.add(l, block["harmonic_count"][k] / block.orientations,
                block["harmonic_torque"][k] / scale);
    }
  }
  return found;
}

Comparison compare_waves(const sampling::Description& description, const LayerModes& waves,
                         const sampling::Block& block) {
  const auto by_layer = [&](const char* channel) {
    return scaled(cell_sums(block[channel], description.layout.layers), 1 / block.orientations);
  };
  const Vector counted = waves.amplitudes(by_layer("layer_count"));
  const Vector forced = description.layout.cages
                            ? waves.amplitudes(by_layer("layer_slide"))
                            : waves.amplitudes_from_slope(
                                  scaled(by_layer("layer_force"), 1 / description.temperature));
  Comparison found;
  for (std::size_t mode = 1; mode < waves.size(); ++mode) {
    const int half_waves = waves.half_waves(mode);
    if (half_waves > std::min(most_half_waves, description.layout.layers / 2)) continue;
    found.add(first_layer_rank + half_waves / half_waves_per_rank, counted[mode], forced[mode]);
  }
  return found;
}

double limit_for(const Average& average, double chance, int rank) {
  return student_limit(average.spread.dof(), chance / square(rank));
}

// The amplitude must stand out from its own noise or, where replicas differ but each is in balance,
// from that of the gap. Near the limit torque must confirm it. Otherwise the modes that pass would
// be those whose counts are high by chance, and the temperature would come out low.
bool has_signal(const Average& average, std::size_t k, int rank) {
  const double counted = std::abs(average.mean[k]);
  const double from_torque = std::abs(average.mean[k] + average.mean[k + 1]);
  const double noise = std::sqrt(std::min(average.variance[k], average.variance[k + 1]));
  return std::clamp(from_torque, counted / 2, counted) >
         limit_for(average, false_signals, rank) * noise;
}

// By how much the gap rises more steeply with counting than `slope`, by weighted least squares.
Measured excess_slope(const std::vector<BatchMean>& batches, const Average& average,
                      const std::vector<std::size_t>& modes, double slope) {
  double information = 0, information_squares = 0, shared_noise = 0;
  for (const auto k : modes) {
    const double own = square(average.mean[k]) / average.variance[k + 1];
    information += own;
    information_squares += square(own);
  }
  std::vector<BatchMean> residuals;
  for (const auto& [replica, weight, values] : batches) {
    double sum = 0;
    for (const auto k : modes) {
      const double scale = 1 / (information * average.variance[k + 1]);
      const double residual = values[k + 1] - slope * values[k];
      sum += scale * average.mean[k] * residual;
      // Counting's noise is on both axes, which would bias the slope (errors in variables).
      shared_noise += scale * average.spread.share(residuals.size()) *
                      (values[k] - average.mean[k]) *
                      (residual - average.mean[k + 1] + slope * average.mean[k]);
    }
    residuals.push_back({replica, weight, {sum}});
  }
  const Average found = cautious_average(residuals);
  // Meier's allowance for weights that come from estimated variances.
  const double allowance = 4 * (1 - information_squares / square(information)) / found.spread.dof();
  return {found.mean[0] - shared_noise, std::sqrt(found.variance[0] * (1 + allowance))};
}

BalanceTest test_modes(const std::vector<BatchMean>& batches, const std::vector<int>& ranks,
                       double stated) {
  const Average average = cautious_average(batches);
  if (average.weight < fewest_orientations) return {};
  std::vector<std::size_t> with_signal;
  double strongest = 0, widest_gap = 0;
  for (std::size_t mode = 0; mode < ranks.size(); ++mode) {
    const std::size_t k = 2 * mode;
    strongest = std::max(strongest, std::abs(average.mean[k]));
    if (!(average.variance[k + 1] >= frozen_variance)) continue;
    if (has_signal(average, k, ranks[mode])) with_signal.push_back(k);
    const double gap = std::abs(average.mean[k + 1]);
    if (gap > limit_for(average, false_gaps, ranks[mode]) * std::sqrt(average.variance[k + 1])) {
      widest_gap = std::max(widest_gap, gap);
    }
  }
  BalanceTest test{.wrong_shape = widest_gap > tolerated_gap * strongest};
  if (with_signal.empty()) return test;
  const Measured first = excess_slope(batches, average, with_signal, 0);
  const Measured second = excess_slope(batches, average, with_signal, first.value);
  const double slope = first.value + second.value;
  // At a temperature that is low by chance, counting's noise would seem less than it is. So the
  // error is that at the stated temperature, unless the two are far apart.
  const double se = std::clamp(first.se, second.se, 2 * second.se);
  test.temperature = {stated * (1 + slope), stated * se * average.spread.widening()};
  test.wrong_temperature =
      std::abs(slope) > std::max(tolerated_gap, limit_for(average, false_temperatures, 1) * se);
  return test;
}

BalanceTest test_balance(const Batches& batches, bool whole_replicas,
                         const std::function<Comparison(const sampling::Block&)>& compare) {
  const sampling::Description& description = batches.data.description();
  const auto means = batches.means_of([&](const auto& sum) { return compare(sum).values; }, true);
  const BalanceTest test = test_modes(whole_replicas ? by_replica(means) : means,
                                      compare(batches.total).ranks, description.temperature);
  // A contact torque is kT times a density, so for hard bodies no gap can mean another kT.
  return description.layout.cages ? BalanceTest{.wrong_shape = !test.passed()} : test;
}

}  // namespace

BalanceTest test_torque_balance(const Batches& batches, const Space& angle, bool whole_replicas) {
  return test_balance(batches, whole_replicas, [&](const sampling::Block& sum) {
    return compare_modes(batches.data.description(), angle, sum);
  });
}

BalanceTest test_force_balance(const Batches& batches, bool whole_replicas) {
  const LayerModes waves(batches.data.description());
  return test_balance(batches, whole_replicas, [&](const sampling::Block& sum) {
    return compare_waves(batches.data.description(), waves, sum);
  });
}

}  // namespace torsamp::statistics
