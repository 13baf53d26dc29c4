#include "statistics/estimators/noise_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "statistics/numerics/map_reduce.hpp"

namespace torsamp::statistics {
namespace {

// Forty windows give a variance to about 20 %, which costs the weights little, and 48 replicas
// have them even at their full length. Fewer than four give no variance worth having.
constexpr std::size_t most_training_replicas = 48, enough_windows = 40, fewest_windows = 4;

// Windows whose length is off by more than a decade may be on the other side of the correlation
// time, and are used only for want of others. Of two that are equally far off, the longer is safer.
constexpr double far_length = 11, longer_first = 1.01;

// Windows of several lengths share their samples, so only about this part of them counts.
constexpr double distinct_windows = 0.6;

// Noise changes slowly with the wave number, so a band is averaged with those within a fifth of it.
constexpr std::size_t smoothing_divisor = 5;

// Counting and torque differ systematically where their squared difference is this far above noise.
constexpr double bias_over_noise = 3;

// Torque, and the others' differences from it; without torques, counting alone.
std::vector<Vector> contrasts(const std::vector<Vector>& by_estimator, std::size_t estimators) {
  if (estimators <= torque) return {by_estimator[counting]};
  std::vector<Vector> found{by_estimator[torque]};
  for (const Linear other : {counting, torque_internal}) {
    if (other < estimators) found.push_back(difference(by_estimator[other], by_estimator[torque]));
  }
  return found;
}

Estimates deviation(Estimates window, const Estimates& pooled) {
  for (std::size_t e = 0; e < window.values.size(); ++e) {
    add_scaled(window.values[e], -1, pooled.values[e]);
    add_scaled(window.modes[e], -1, pooled.modes[e]);
  }
  window.weight /= 1 - window.weight / pooled.weight;  // Bessel's correction
  return window;
}

}  // namespace

// For free rotors torque_internal is the exact answer and no estimate. It gets no weight, so that
// they remain a test of `spectral`.
NoiseModel::NoiseModel(const Selection& data, const Space& space, const Estimates& pooled)
    : data_(&data),
      space_(&space),
      pooled_(&pooled),
      estimators_(pooled.values.size()),
      replicas_(data.size()) {
  if (data.description().ideal && space.names.size() > torque_internal)
    estimators_ = torque_internal;
  add_products(pooled, pooled_products_);
  std::iota(replicas_.begin(), replicas_.end(), 0);
  std::ranges::stable_sort(replicas_, std::greater(),
                           [&](auto r) { return length_of(data.edges(r)); });
  replicas_.resize(std::min(replicas_.size(), most_training_replicas));
  const auto lengths = data.window_lengths();
  std::size_t shortest_windows = 0;
  for (const auto replica : replicas_) {
    for (const auto length : lengths) {
      const auto found = windows(data.edges(replica), length);
      if (found.empty() || length == data.samples()) continue;
      sets_.push_back({replica, length, found});
      if (length == lengths.front()) shortest_windows += found.size();
    }
  }
  if (shortest_windows < fewest_windows) sets_.clear();
}

void NoiseModel::train(const std::vector<std::int64_t>& lengths) {
  std::map<std::size_t, std::set<std::size_t>> unread;  // the sets, by replica
  const auto need = [&](std::int64_t length, std::optional<std::size_t> without) {
    for (const auto k : sets_for(length, without)) {
      if (sets_[k].sums.empty()) unread[sets_[k].replica].insert(k);
    }
  };
  for (const auto length : lengths) {
    need(length, {});
    for (const auto replica : replicas_) need(length, replica);
  }
  const auto read = [&](std::size_t task) {
    const auto& [replica, needed] = *std::next(unread.begin(), task);
    const auto blocks = data_->blocks(replica);
    WindowEstimates estimate(*space_, blocks);
    std::map<std::size_t, std::vector<Covariance>> sums;
    for (const auto k : needed) {
      for (const Span window : sets_[k].windows) {
        add_products(deviation(estimate(window), *pooled_), sums[k]);
      }
    }
    return sums;
  };
  map_reduce(unread.size(), data_->threads(), read, [&](std::size_t, const auto& found) {
    for (const auto& [k, sums] : found) sets_[k].sums = sums;
  });
}

// By Parseval's theorem, the rest has what the bands leave of the product of the values.
void NoiseModel::add_products(const Estimates& estimates, std::vector<Covariance>& sums) const {
  const auto values = contrasts(estimates.values, estimators_);
  const auto modes = contrasts(estimates.modes, estimators_);
  sums.resize(space_->bands.size() + 1);
  for (std::size_t i = 0; i < estimators_; ++i) {
    for (std::size_t j = i; j < estimators_; ++j) {
      double rest = estimates.weight * overlap(values[i], values[j], space_->measure);
      for (std::size_t b = 0; b < space_->bands.size(); ++b) {
        double product = 0;
        for (auto k = space_->bands[b].first; k < space_->bands[b].last; ++k) {
          product += estimates.weight * modes[i][k] * modes[j][k];
        }
        sums[b][i][j] += product;
        rest -= product;
      }
      if (space_->has_rest) sums.back()[i][j] += rest;
    }
  }
}

// The best weights change with the length while it is below the correlation time, so other lengths
// are taken, nearest first, only until there are enough windows.
std::vector<std::size_t> NoiseModel::sets_for(std::int64_t length,
                                              std::optional<std::size_t> without) const {
  std::vector<std::size_t> order;
  for (std::size_t k = 0; k < sets_.size(); ++k) {
    if (sets_[k].replica != without) order.push_back(k);
  }
  const auto distance = [&](std::size_t k) {
    const double ratio = static_cast<double>(sets_[k].length) / static_cast<double>(length);
    return std::max(ratio, longer_first / ratio);
  };
  std::ranges::stable_sort(order, {}, distance);
  std::size_t count = 0, taken = 0;
  for (; taken < order.size(); count += sets_[order[taken++]].windows.size()) {
    if (taken == 0 || sets_[order[taken]].length == sets_[order[taken - 1]].length) continue;
    if (count >= (distance(order[taken]) < far_length ? enough_windows : 2 * fewest_windows)) break;
  }
  if (without && count < fewest_windows) return sets_for(length, {});
  order.resize(taken);
  return order;
}

std::vector<BandNoise> NoiseModel::band_noise(std::int64_t length,
                                              std::optional<std::size_t> without,
                                              double part_of_all) const {
  const std::size_t bands = space_->bands.size();
  std::vector<Covariance> sums(bands + 1);
  std::set<std::size_t> replicas;
  double count = 0, nearest = 0;
  const auto chosen = sets_for(length, without);
  for (const auto k : chosen) {
    const auto size = static_cast<double>(sets_[k].windows.size());
    count += size;
    if (sets_[k].length == sets_[chosen[0]].length) nearest += size;
    replicas.insert(sets_[k].replica);
    for (std::size_t b = 0; b <= bands; ++b) add_scaled(sums[b], 1, sets_[k].sums[b]);
  }

  std::vector<BandNoise> found(bands + 1);
  for (std::size_t b = 0; b <= bands; ++b) {
    const bool has_order = b < bands && space_->neighbours.empty();
    const std::size_t reach = has_order ? std::min((b + 1) / smoothing_divisor, bands - 1 - b) : 0;
    const double modes = freedom_of(*space_, b) * static_cast<double>(reach + 1);
    BandNoise& band = found[b];
    for (auto k = b - reach; k <= b + reach; ++k) {
      add_scaled(band.noise, 1 / (count * static_cast<double>(2 * reach + 1)), sums[k]);
    }
    band.draws = modes * std::max(nearest, count * distinct_windows);
    band.sure_draws = modes * static_cast<double>(replicas.size() - 1);
    const double by_chance = bias_over_noise * band.noise[1][1], gap = pooled_products_[b][1][1];
    if (gap > by_chance) {
      add_scaled(band.bias, part_of_all * (1 - by_chance / gap), pooled_products_[b]);
    }
    band.bias[0] = {};  // this row holds the distribution itself, not a difference of estimators
  }
  return found;
}

Weights NoiseModel::weights(const std::vector<BandNoise>& bands, Choice choose) const {
  Weights found;
  for (const BandNoise& band : bands) {
    found.push_back(estimators_ > torque ? choose(band) : BandWeights{.noise = band.noise[0][0]});
  }
  return found;
}

Weights NoiseModel::for_window(std::int64_t length, std::size_t replica) const {
  const double part = static_cast<double>(length) / static_cast<double>(data_->samples());
  return weights(band_noise(length, replica, part), least_variance);
}

Weights NoiseModel::for_all(Choice choose) {
  train({data_->longest()});
  return weights(band_noise(data_->longest(), {}, 1), choose);
}

}  // namespace torsamp::statistics
