#include "statistics/noise.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "statistics/algebra.hpp"

namespace torsamp::statistics {
namespace {

constexpr std::size_t most_teachers = 48, enough_windows = 40, fewest_windows = 4;

// Torque, and the others' differences from it.
std::vector<Vector> contrasts(const std::vector<Vector>& by_estimator, std::size_t estimators) {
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
  window.weight /= 1 - window.weight / pooled.weight;  // the mean leans towards the window
  return window;
}

Mixture best_mixture(const std::vector<Evidence>& bands) {
  Mixture mixture;
  for (const Evidence& band : bands) mixture.push_back(least_variance(band));
  return mixture;
}

std::vector<std::size_t> longest_replicas(const Selection& data) {
  std::vector<std::size_t> order(data.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](auto k) { return length_of(data.edges(k)); });
  order.resize(std::min(order.size(), most_teachers));
  return order;
}

}  // namespace

// For free rotors torque_internal is the exact answer and no estimate. It stays out of the mixture,
// so that they remain a test of `spectral`.
Noise::Noise(const Selection& data, const Space& space, const Estimates& pooled,
             std::vector<std::int64_t> wanted)
    : space_(&space),
      estimators_(std::min<std::size_t>(space.estimators, data.description().ideal ? 2 : 3)),
      longest_(data.longest()),
      samples_(data.samples()) {
  if (estimators_ <= torque) return;
  gaps_ = products(pooled);
  const auto teachers = longest_replicas(data);
  const auto lengths = data.window_lengths();
  std::size_t shortest_windows = 0;
  for (const auto replica : teachers) {
    for (const auto length : lengths) {
      const auto found = windows(data.edges(replica), length);
      if (found.empty() || length == data.samples()) continue;
      lessons_.push_back({replica, length, found});
      if (length == lengths.front()) shortest_windows += found.size();
    }
  }
  if (shortest_windows < fewest_windows) lessons_.clear();

  wanted.push_back(longest_);
  std::set<std::size_t> needed;
  for (const auto length : wanted) {
    for (const auto k : lessons_for(length, {})) needed.insert(k);
    for (const auto replica : teachers) {
      for (const auto k : lessons_for(length, replica)) needed.insert(k);
    }
  }
  for (auto k = needed.begin(); k != needed.end();) {  // a replica's lessons are adjacent
    const std::size_t replica = lessons_[*k].replica;
    const auto blocks = data.blocks(replica);
    WindowEstimates estimate(space, blocks);
    for (; k != needed.end() && lessons_[*k].replica == replica; ++k) {
      auto& sums = lessons_[*k].sums = std::vector<Gram>(gaps_.size());
      for (const Span span : lessons_[*k].windows) {
        const auto grams = products(deviation(estimate(span), pooled));
        for (std::size_t b = 0; b < grams.size(); ++b) add_gram(sums[b], 1, grams[b]);
      }
    }
  }
}

std::vector<Gram> Noise::products(const Estimates& estimates) const {
  const auto values = contrasts(estimates.values, estimators_);
  const auto modes = contrasts(estimates.modes, estimators_);
  std::vector<Gram> grams(space_->bands.size() + 1);
  for (std::size_t i = 0; i < estimators_; ++i) {
    for (std::size_t j = i; j < estimators_; ++j) {
      double rest = estimates.weight * overlap(values[i], values[j], space_->measure);
      for (std::size_t b = 0; b < space_->bands.size(); ++b) {
        for (auto k = space_->bands[b].first; k < space_->bands[b].last; ++k) {
          grams[b][i][j] += estimates.weight * modes[i][k] * modes[j][k];
        }
        rest -= grams[b][i][j];
      }
      if (space_->has_rest) grams.back()[i][j] = rest;
    }
  }
  return grams;
}

// The best weights change with the length while it is below the correlation time, so other lengths
// are taken, nearest first, only until there are enough windows.
std::vector<std::size_t> Noise::lessons_for(std::int64_t length,
                                            std::optional<std::size_t> without) const {
  std::vector<std::size_t> order;
  for (std::size_t k = 0; k < lessons_.size(); ++k) {
    if (lessons_[k].replica != without) order.push_back(k);
  }
  const auto distance = [&](std::size_t k) {
    const double ratio = static_cast<double>(lessons_[k].length) / static_cast<double>(length);
    return std::max(ratio, 1.01 / ratio);
  };
  std::ranges::stable_sort(order, {}, distance);
  std::size_t count = 0, taken = 0;
  for (; taken < order.size(); count += lessons_[order[taken++]].windows.size()) {
    if (taken == 0 || lessons_[order[taken]].length == lessons_[order[taken - 1]].length) continue;
    if (count >= (distance(order[taken]) < 11 ? enough_windows : 2 * fewest_windows)) break;
  }
  if (without && count < fewest_windows) return lessons_for(length, {});
  order.resize(taken);
  return order;
}

std::vector<Evidence> Noise::evidence(std::int64_t length, std::optional<std::size_t> without,
                                      double part_of_all) const {
  const std::size_t bands = space_->bands.size();
  std::vector<Gram> sums(bands + 1);
  std::set<std::size_t> replicas;
  double count = 0, nearest = 0;
  const auto chosen = lessons_for(length, without);
  for (const auto k : chosen) {
    const auto size = static_cast<double>(lessons_[k].windows.size());
    count += size;
    if (lessons_[k].length == lessons_[chosen[0]].length) nearest += size;
    replicas.insert(lessons_[k].replica);
    for (std::size_t b = 0; b <= bands; ++b) add_gram(sums[b], 1, lessons_[k].sums[b]);
  }
  const double distinct = std::max(nearest, count * 0.6);  // windows of two lengths overlap

  std::vector<Evidence> found(bands + 1);
  for (std::size_t b = 0; b <= bands; ++b) {
    // Noise changes slowly with the wave number, so higher bands learn from their neighbours.
    const std::size_t reach = b < bands ? std::min((b + 1) / 5, bands - 1 - b) : 0;
    const auto modes = static_cast<double>(b < bands ? space_->bands[b].size() * (reach + 1) : 2);
    Evidence& band = found[b];
    for (auto k = b - reach; k <= b + reach; ++k) {
      add_gram(band.noise, 1 / (count * static_cast<double>(2 * reach + 1)), sums[k]);
    }
    band.draws = modes * distinct;
    band.sure_draws = modes * static_cast<double>(replicas.size() - 1);
    const double by_chance = 3 * band.noise[1][1], gap = gaps_[b][1][1];
    if (gap > by_chance) add_gram(band.gap, part_of_all * (1 - by_chance / gap), gaps_[b]);
    band.gap[0] = {};  // the signal is no gap
  }
  return found;
}

Mixture Noise::for_window(std::int64_t length, std::size_t replica) const {
  const double part = static_cast<double>(length) / static_cast<double>(samples_);
  return best_mixture(evidence(length, replica, part));
}

Mixture Noise::for_all() const { return best_mixture(evidence(longest_, {}, 1)); }

Mixture Noise::mean_for_all() const {
  Mixture mixture;
  for (const Evidence& band : evidence(longest_, {}, 1)) mixture.push_back(best_mean(band.noise));
  return mixture;
}

}  // namespace torsamp::statistics
