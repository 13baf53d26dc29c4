#include "statistics/blending.hpp"

#include <algorithm>
#include <cmath>

namespace torsamp::statistics {
namespace {

// The weights of counting and of torque_internal; torque has what is left.
using Weights = std::array<double, 2>;

constexpr Weights only_torque{0, 0}, only_counting{1, 0}, only_internal{0, 1};

double variance_at(const Gram& g, const Weights& weights) {
  const auto [a, b] = weights;
  return std::max(0.0, g[0][0] + a * (2 * g[0][1] + a * g[1][1]) +
                           b * (2 * g[0][2] + 2 * a * g[1][2] + b * g[2][2]));
}

Blend blend_at(const Gram& g, const Weights& weights) {
  return {{weights[0], 1 - weights[0] - weights[1], weights[1]}, variance_at(g, weights)};
}

Weights between(const Weights& from, const Weights& to, double part) {
  return {std::lerp(from[0], to[0], part), std::lerp(from[1], to[1], part)};
}

Weights best_between(const Gram& g, const Weights& from, const Weights& to) {
  const double start = variance_at(g, from), end = variance_at(g, to);
  const double curvature = 2 * (start + end) - 4 * variance_at(g, between(from, to, 0.5));
  if (curvature <= 0) return from;
  return between(from, to, std::clamp(0.5 + (start - end) / (2 * curvature), 0.0, 1.0));
}

// A fit to few draws partly fits their noise. Go only as far as its gain exceeds that of chance.
Weights step_towards(const Gram& g, const Weights& from, const Weights& fit, double fitted,
                     double draws) {
  const double left = variance_at(g, fit), gain = variance_at(g, from) - left;
  const double by_chance = left * fitted / (draws - fitted - 1);
  if (gain <= 0 || draws <= 2 * fitted + 0.5) return from;
  return between(from, fit, std::max(0.0, 1 - 3 * by_chance / gain));
}

}  // namespace

void add_gram(Gram& sum, double factor, const Gram& term) {
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) sum[i][j] += factor * term[i][j];
  }
}

// From the better torque estimator to its best mean with counting, and on to free weights. The
// differences between estimators are control variates, so a weight may well be negative. But large
// weights magnify both a chance fit and the bias of a time step, and need firmer evidence.
Blend least_variance(const Evidence& evidence) {
  const Gram& g = evidence.noise;
  const bool has_internal = g[2][2] > 1e-12 * g[1][1];
  const bool internal_wins = has_internal && variance_at(g, only_internal) < g[0][0];
  const Weights start = internal_wins ? only_internal : only_torque;
  const Weights safe =
      step_towards(g, start, best_between(g, start, only_counting), 1, evidence.draws);

  Gram h = g;
  add_gram(h, 1, evidence.gap);
  const double determinant = h[1][1] * h[2][2] - square(h[1][2]);
  const bool both = has_internal && determinant > 1e-9 * h[1][1] * h[2][2];
  Weights fit{h[1][1] > 0 ? -h[0][1] / h[1][1] : 0, 0};
  if (both) {
    fit = {(h[0][2] * h[1][2] - h[0][1] * h[2][2]) / determinant,
           (h[0][1] * h[1][2] - h[0][2] * h[1][1]) / determinant};
  }
  return blend_at(g, step_towards(h, safe, fit, both ? 2 : 1, evidence.sure_draws));
}

Blend best_mean(const Gram& noise) {
  return blend_at(noise, best_between(noise, only_torque, only_counting));
}

}  // namespace torsamp::statistics
