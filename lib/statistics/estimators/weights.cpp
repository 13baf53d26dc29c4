#include "statistics/estimators/weights.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/numerics/numbers.hpp"

namespace torsamp::statistics {
namespace {

// A fit must gain this many times what a fit to pure noise would, before any of it is used.
constexpr double gain_over_chance = 3;

// Below these ratios, torque_internal differs from torque only by rounding, and the two control
// variates are too nearly parallel to be fitted together.
constexpr double least_difference = 1e-12, least_independence = 1e-9;

// The weights of counting and of torque_internal; torque has what is left.
using Point = std::array<double, 2>;

constexpr Point only_torque{0, 0}, only_counting{1, 0}, only_internal{0, 1};

double variance_at(const Covariance& c, const Point& point) {
  const auto [a, b] = point;
  return std::max(0.0, c[0][0] + a * (2 * c[0][1] + a * c[1][1]) +
                           b * (2 * c[0][2] + 2 * a * c[1][2] + b * c[2][2]));
}

BandWeights weights_at(const Covariance& c, const Point& point) {
  return {{point[0], 1 - point[0] - point[1], point[1]}, variance_at(c, point)};
}

Point between(const Point& from, const Point& to, double part) {
  return {std::lerp(from[0], to[0], part), std::lerp(from[1], to[1], part)};
}

// The variance is a parabola along the line, so three values give its minimum.
Point best_between(const Covariance& c, const Point& from, const Point& to) {
  const double start = variance_at(c, from), end = variance_at(c, to);
  const double curvature = 2 * (start + end) - 4 * variance_at(c, between(from, to, 0.5));
  if (curvature <= 0) return from;
  return between(from, to, std::clamp(0.5 + (start - end) / (2 * curvature), 0.0, 1.0));
}

// A fit to few draws partly fits their noise, so it is shrunk towards `from` in the manner of
// James and Stein. It needs more than twice as many draws as it has parameters.
Point shrunk_fit(const Covariance& c, const Point& from, const Point& fit, double parameters,
                 double draws) {
  const double left = variance_at(c, fit), gain = variance_at(c, from) - left;
  const double by_chance = left * parameters / (draws - parameters - 1);
  if (gain <= 0 || draws <= 2 * parameters + 0.5) return from;
  return between(from, fit, std::max(0.0, 1 - gain_over_chance * by_chance / gain));
}

}  // namespace

void add_scaled(Covariance& sum, double factor, const Covariance& term) {
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) sum[i][j] += factor * term[i][j];
  }
}

// There are two steps: from the better torque estimator to its best mean with counting, and from
// there to free weights. Those may be negative or large, which magnifies both a chance fit and the
// bias of a time step. So the second step counts the bias, and only surely independent draws.
BandWeights least_variance(const BandNoise& band) {
  const Covariance& c = band.noise;
  const bool has_internal = c[2][2] > least_difference * c[1][1];
  const bool internal_wins = has_internal && variance_at(c, only_internal) < c[0][0];
  const Point start = internal_wins ? only_internal : only_torque;
  const Point safe = shrunk_fit(c, start, best_between(c, start, only_counting), 1, band.draws);

  Covariance h = c;
  add_scaled(h, 1, band.bias);
  const double determinant = h[1][1] * h[2][2] - square(h[1][2]);
  const bool both = has_internal && determinant > least_independence * h[1][1] * h[2][2];
  Point fit{h[1][1] > 0 ? -h[0][1] / h[1][1] : 0, 0};
  if (both) {
    fit = {(h[0][2] * h[1][2] - h[0][1] * h[2][2]) / determinant,
           (h[0][1] * h[1][2] - h[0][2] * h[1][1]) / determinant};
  }
  return weights_at(c, shrunk_fit(h, safe, fit, both ? 2 : 1, band.sure_draws));
}

BandWeights best_mean(const BandNoise& band) {
  return weights_at(band.noise, best_between(band.noise, only_torque, only_counting));
}

}  // namespace torsamp::statistics
