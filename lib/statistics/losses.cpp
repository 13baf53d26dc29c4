#include "statistics/losses.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/algebra.hpp"
#include "statistics/quantiles.hpp"

namespace torsamp::statistics {

void Losses::add(std::size_t replica, Vector error, const Level& level, double weight,
                 double reference_weight) {
  const Vector& measure = level.measure;
  const double squares = overlap(error, error, measure);
  const Draw draw{replica, 1, {squares - level.noise / reference_weight}};
  const bool follows = !draws_.empty() && draws_.back().replica == replica;
  ++windows_;
  weights_ += weight;
  inverse_weights_ += 1 / reference_weight;
  if (by_replicas_ && follows) {
    draws_.back() += draw;
  } else {
    draws_.push_back(draw);
  }
  if (by_replicas_) return;
  if (follows) {
    squares_ += (squares + overlap(last_error_, last_error_, measure)) / 2;
    lagged_ += overlap(error, last_error_, measure);
  }
  last_error_ = std::move(error);
}

Measured Losses::delta(const Level& level) const {
  if (draws_.empty()) return {};
  const Average average(draws_);
  const double mean = average.mean[0], count = static_cast<double>(windows_);
  const double shared = level.noise_se * inverse_weights_ / count;  // by all windows
  if (std::abs(mean) + shared < rounding_delta) return {0, 0};
  // No linear estimator is much quieter than the reference would be on a window's data. If even
  // that Δ would drown, only a mean far above the noise is shown: any other would be high by
  // selection.
  const bool may_drown = shared > 0.7 * level.noise * count / weights_;
  if (!(mean >= (may_drown ? 5 : 0.5) * shared)) return {};

  double variance = average.variance[0], dof = average.spread.dof();
  if (windows_ > 3 && lagged_ > 0.3 * squares_) {
    // Errors with the correlation r have squares with r². Replicas stay independent.
    const double r2 = square(lagged_ / squares_);
    const double independent =
        std::max<double>(count * (1 - r2) / (1 + r2), by_replica(draws_).size());
    if (independent < 2) return {mean};
    variance *= (count - 1) / (independent - 1);
    dof = independent - 1;
  }
  // Squares are skewed: a mean that is low by chance also has a low spread. Widen to match.
  const double skew = 1 + std::min(std::sqrt(variance) / mean, 1.0);
  return {mean, std::hypot(std::sqrt(variance) * skew * student_limit(dof, 0.0455) / 2, shared)};
}

}  // namespace torsamp::statistics
