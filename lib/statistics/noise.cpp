#include "statistics/noise.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "statistics/algebra.hpp"

namespace torsamp::statistics {
namespace {

constexpr std::size_t most_teachers = 48, enough_windows = 40, fewest_windows = 4;

// Weights of counting and torque_internal; torque has what is left.
using Departure = std::array<double, 2>;

Blend blend_at(const Noise::Gram& g, const Departure& departure) {
  const auto [a, b] = departure;
  const double noise = g[0][0] + 2 * (a * g[0][1] + b * g[0][2] + a * b * g[1][2]) +
                       a * a * g[1][1] + b * b * g[2][2];
  return {{a, 1 - a - b, b}, std::max(noise, 0.0)};
}

// The differences between estimators have mean zero, so they serve as control variates, and a
// weight may be negative. A fit to few draws partly fits their noise: go only as far from the best
// single estimator as the gain exceeds what chance would give.
Blend least_variance(const Noise::Gram& g, double draws, std::size_t estimators) {
  Departure single{0, 0};
  for (const Departure other : {Departure{1, 0}, Departure{0, estimators > 2 ? 1.0 : 0.0}}) {
    if (blend_at(g, other).noise < blend_at(g, single).noise) single = other;
  }
  const double determinant = g[1][1] * g[2][2] - square(g[1][2]);
  const bool both = determinant > 1e-9 * g[1][1] * g[2][2] && g[2][2] > 1e-12 * g[1][1];
  Departure fit{g[1][1] > 0 ? -g[0][1] / g[1][1] : 0, 0};
  if (both) {
    fit = {(g[0][2] * g[1][2] - g[0][1] * g[2][2]) / determinant,
           (g[0][1] * g[1][2] - g[0][2] * g[1][1]) / determinant};
  }
  const double fitted = both ? 2 : 1, left = blend_at(g, fit).noise;
  const double gain = blend_at(g, single).noise - left;
  const double luck = draws > fitted + 1 ? fitted / (draws - fitted - 1) : 1;
  const double trust = gain > 0 && luck < 1 ? std::max(0.0, 1 - 2 * luck * left / gain) : 0;
  Blend blend = blend_at(g, {std::lerp(single[0], fit[0], trust),  //
                             std::lerp(single[1], fit[1], trust)});
  blend.noise *= 1 + 2 * trust * luck;
  return blend;
}

// The errors in the terms of a Gram.
std::vector<Vector> contrasts(const std::vector<Vector>& window, const std::vector<Vector>& pooled,
                              std::size_t estimators) {
  std::vector<Vector> errors{difference(window[torque], pooled[torque])};
  for (const Linear other : {counting, torque_internal}) {
    if (other >= estimators) continue;
    errors.push_back(difference(difference(window[other], pooled[other]), errors[0]));
  }
  return errors;
}

void add_gram(Noise::Gram& sum, double factor, const Noise::Gram& term) {
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) sum[i][j] += factor * term[i][j];
  }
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
             const std::vector<std::int64_t>& wanted)
    : space_(&space),
      estimators_(std::min<std::size_t>(space.estimators, data.description().ideal ? 2 : 3)) {
  if (estimators_ <= torque) return;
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

  std::set<std::size_t> needed;
  for (const auto length : wanted) {
    for (const auto k : lessons_for(length, {})) needed.insert(k);
    for (const auto replica : teachers) {
      for (const auto k : lessons_for(length, replica)) needed.insert(k);
    }
  }
  std::vector<sampling::Block> blocks;
  std::size_t loaded = data.size();
  for (const auto k : needed) {
    Lesson& lesson = lessons_[k];
    if (loaded != lesson.replica) blocks = data.blocks(loaded = lesson.replica);
    lesson.sums.resize(space.bands.size() + 1);
    for (const Span span : lesson.windows) {
      learn(lesson, space.estimates(sum_over(blocks, span)), pooled);
    }
  }
}

void Noise::learn(Lesson& lesson, const Estimates& window, const Estimates& pooled) const {
  const auto values = contrasts(window.values, pooled.values, estimators_);
  const auto modes = contrasts(window.modes, pooled.modes, estimators_);
  const double weight = window.weight / (1 - window.weight / pooled.weight);
  for (std::size_t i = 0; i < estimators_; ++i) {
    for (std::size_t j = i; j < estimators_; ++j) {
      double rest = overlap(values[i], values[j], space_->measure);
      for (std::size_t b = 0; b < space_->bands.size(); ++b) {
        for (auto k = space_->bands[b].first; k < space_->bands[b].last; ++k) {
          lesson.sums[b][i][j] += weight * modes[i][k] * modes[j][k];
          rest -= modes[i][k] * modes[j][k];
        }
      }
      if (space_->has_rest) lesson.sums.back()[i][j] += weight * rest;
    }
  }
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

std::vector<Noise::Evidence> Noise::evidence(std::int64_t length,
                                             std::optional<std::size_t> without) const {
  const std::size_t bands = space_->bands.size();
  std::vector<Gram> sums(bands + 1);
  double count = 0, nearest = 0;
  const auto chosen = lessons_for(length, without);
  for (const auto k : chosen) {
    const auto size = static_cast<double>(lessons_[k].windows.size());
    count += size;
    if (lessons_[k].length == lessons_[chosen[0]].length) nearest += size;
    for (std::size_t b = 0; b <= bands; ++b) add_gram(sums[b], 1, lessons_[k].sums[b]);
  }
  const double independent = std::max(nearest, count * 0.6);  // windows of two lengths overlap

  // Noise changes slowly with the wave number, so higher bands learn from their neighbours.
  std::vector<Evidence> found(bands + 1);
  for (std::size_t b = 0; b < bands; ++b) {
    const std::size_t reach = std::min((b + 1) / 5, bands - 1 - b);
    for (auto k = b - reach; k <= b + reach; ++k) {
      add_gram(found[b].mean, 1 / (count * static_cast<double>(2 * reach + 1)), sums[k]);
    }
    found[b].draws = independent * static_cast<double>(space_->bands[b].size() * (reach + 1));
  }
  add_gram(found.back().mean, 1 / count, sums.back());
  found.back().draws = 10 * independent;
  return found;
}

Mixture Noise::best(std::int64_t length, std::optional<std::size_t> without) const {
  Mixture mixture;
  for (const auto& [gram, draws] : evidence(length, without)) {
    mixture.push_back(least_variance(gram, draws, estimators_));
  }
  return mixture;
}

Mixture Noise::best_mean(std::int64_t length) const {
  Mixture mixture;
  for (const auto& [gram, draws] : evidence(length, {})) {
    const double weight = gram[1][1] > 0 ? -gram[0][1] / gram[1][1] : 0;
    mixture.push_back(blend_at(gram, {std::clamp(weight, 0.0, 1.0), 0}));
  }
  return mixture;
}

}  // namespace torsamp::statistics
