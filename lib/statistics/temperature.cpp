#include "statistics/temperature.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sampling/harmonics.hpp"
#include "statistics/quantiles.hpp"
#include "statistics/series.hpp"

namespace torsamp::statistics {
namespace {

// Every time step leaves some gap, which a long enough run will find. Below this it is no news.
constexpr double tolerated_gap = 0.01;

// Rough modes are many, and are given a smaller share of the false alarms.
bool stands_out(const Average& average, std::size_t quantity, double chance, int rank) {
  const double limit = student_limit(average.spread.dof(), chance / square(rank));
  return std::abs(average.mean[quantity]) > limit * std::sqrt(average.variance[quantity]);
}

// The slope of gap against counting, over the modes that have a signal. Each draw is set against
// the mean of the others: with its own noise on both axes, the slope would be biased.
Measured relative_gap(const std::vector<Draw>& draws, const Average& average,
                      const std::vector<std::size_t>& modes) {
  double above = 0, below = 0, information = 0, information_squares = 0;
  for (const auto k : modes) {
    const double own = square(average.mean[k]) / average.variance[k + 1];
    information += own;
    information_squares += square(own);
    for (const auto& [replica, weight, values] : draws) {
      const double others = average.weight * average.mean[k] - weight * values[k];
      const double lever = weight * others / ((average.weight - weight) * average.variance[k + 1]);
      above += lever * values[k + 1];
      below += lever * values[k];
    }
  }
  const double slope = above / below;
  std::vector<Draw> residuals;
  for (const auto& [replica, weight, values] : draws) {
    double sum = 0;
    for (const auto k : modes) {
      sum += average.mean[k] * (values[k + 1] - slope * values[k]) / average.variance[k + 1];
    }
    residuals.push_back({replica, weight, {sum / information}});
  }
  // Meier's allowance for weights that come from estimated variances.
  const double allowance = 4 * (1 - information_squares / square(information));
  return {slope, std::sqrt(cautious_average(residuals).variance[0] *
                           (1 + allowance / average.spread.dof()))};
}

}  // namespace

TorqueTester::TorqueTester(const sampling::Description& description)
    : description_(&description), space_(angle_space(description)) {}

void TorqueTester::add(std::size_t replica, const sampling::Block& block) {
  const sampling::Grid& grid = description_->layout.grid;
  const int step = grid.symmetry == sampling::Symmetry::polar ? 1 : 2;
  Vector& values = draws_.emplace_back(Draw{replica, block.orientations}).values;
  ranks_.clear();
  const auto put = [&](int wave, double counted, double from_torque) {
    values.insert(values.end(), {counted, from_torque - counted});
    ranks_.push_back((wave + 1) / 2);
  };

  const Vector exact = observables(*description_, block);
  for (const auto& [wave, span, is_symmetric] : orders(grid)) {
    const double norm = std::sqrt(space_->uniform[0] * (grid.dimensions == 2 ? 2 : 2 * wave + 1));
    for (auto k = span.first; k < span.last && is_symmetric; ++k) {
      put(wave, norm * exact[k], norm * exact[order_by_torque + k]);
    }
  }
  const auto modes = space_->estimates(block).modes;
  for (int b = 0; b < std::min<int>(space_->bands.size(), grid.bins / 16); ++b) {
    const int wave = step * (b + 1);
    if (wave == 1 || wave == 2 || wave == 4) continue;
    for (auto k = space_->bands[b].first; k < space_->bands[b].last; ++k) {
      put(wave, modes[counting][k], modes[torque][k]);
    }
  }
  for (int l = step; l <= std::min(description_->layout.degree, 6); l += step) {
    for (int m = -l; m <= l; ++m) {
      if (m == 0) continue;
      const int k = sampling::harmonic_index(l, m);
      const double scale = l * (l + 1) * description_->temperature * block.orientations;
      put(2 * l, block.harmonic_count[k] / block.orientations, block.harmonic_torque[k] / scale);
    }
  }
}

TorqueTest TorqueTester::result(bool whole_replicas) const {
  const auto draws = whole_replicas ? by_replica(draws_) : draws_;
  const Average average = cautious_average(draws);
  if (average.weight < 100) return {};  // too few orientations for their means to be normal
  std::vector<std::size_t> with_signal;
  double strongest = 0, widest_gap = 0;
  for (std::size_t mode = 0; mode < ranks_.size(); ++mode) {
    const std::size_t k = 2 * mode;
    strongest = std::max(strongest, std::abs(average.mean[k]));
    if (average.variance[k + 1] < 1e-24) continue;  // nothing moves
    if (stands_out(average, k, 1e-3, ranks_[mode])) with_signal.push_back(k);
    if (stands_out(average, k + 1, 2e-4, ranks_[mode])) {
      widest_gap = std::max(widest_gap, std::abs(average.mean[k + 1]));
    }
  }
  TorqueTest test;
  test.wrong_shape = widest_gap > tolerated_gap * strongest;
  if (with_signal.empty()) return test;
  const auto [gap, raw_se] = relative_gap(draws, average, with_signal);
  const double stated = description_->temperature;
  test.temperature = {stated * (1 + gap), stated * raw_se * average.spread.widening()};
  test.wrong_temperature =
      std::abs(gap) > std::max(tolerated_gap, raw_se * student_limit(average.spread.dof(), 1e-3));
  return test;
}

}  // namespace torsamp::statistics
