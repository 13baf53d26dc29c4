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
constexpr double tolerated_gap = 0.02;

// Rough modes are many, and are given a smaller share of the false alarms.
double limit_for(const Average& average, double chance, int rank) {
  return student_limit(average.spread.dof(), chance / square(rank));
}

// The amplitude must stand out from its own noise or, where replicas differ but each is in balance,
// from that of the gap. Near the limit torque must confirm it, or only lucky counts would pass.
bool has_signal(const Average& average, std::size_t k, int rank) {
  const double counted = std::abs(average.mean[k]);
  const double from_torque = std::abs(average.mean[k] + average.mean[k + 1]);
  const double noise = std::sqrt(std::min(average.variance[k], average.variance[k + 1]));
  return std::clamp(from_torque, counted / 2, counted) > limit_for(average, 1e-3, rank) * noise;
}

struct Misfit {
  double mean, se;
};

// How much steeper than `slope` the gap rises with counting, over the modes that have a signal.
Misfit misfit(const std::vector<Draw>& draws, const Average& average,
              const std::vector<std::size_t>& modes, double slope) {
  double information = 0, information_squares = 0, shared_noise = 0;
  for (const auto k : modes) {
    const double own = square(average.mean[k]) / average.variance[k + 1];
    information += own;
    information_squares += square(own);
  }
  std::vector<Draw> residuals;
  for (const auto& [replica, weight, values] : draws) {
    double sum = 0;
    for (const auto k : modes) {
      const double scale = 1 / (information * average.variance[k + 1]);
      const double residual = values[k + 1] - slope * values[k];
      sum += scale * average.mean[k] * residual;
      // Counting's noise is on both axes, which would bias the slope.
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
      put(2 * l, block["harmonic_count"][k] / block.orientations,
          block["harmonic_torque"][k] / scale);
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
    if (has_signal(average, k, ranks_[mode])) with_signal.push_back(k);
    const double gap = std::abs(average.mean[k + 1]);
    if (gap > limit_for(average, 2e-4, ranks_[mode]) * std::sqrt(average.variance[k + 1])) {
      widest_gap = std::max(widest_gap, gap);
    }
  }
  TorqueTest test;
  test.wrong_shape = widest_gap > tolerated_gap * strongest;
  if (with_signal.empty()) return test;
  const Misfit first = misfit(draws, average, with_signal, 0);
  const Misfit second = misfit(draws, average, with_signal, first.mean);
  const double slope = first.mean + second.mean, stated = description_->temperature;
  // At a temperature that is low by chance, counting's noise would seem less than it is: allow for
  // that at the stated one, unless the two are far apart.
  const double se = std::clamp(first.se, second.se, 2 * second.se);
  test.temperature = {stated * (1 + slope), stated * se * average.spread.widening()};
  test.wrong_temperature =
      std::abs(slope) > std::max(tolerated_gap, limit_for(average, 1e-3, 1) * se);
  return test;
}

}  // namespace torsamp::statistics
