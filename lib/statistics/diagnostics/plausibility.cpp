#include "statistics/diagnostics/plausibility.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/numerics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// How often chance may pass for the impossible. It is small, since the verdict is a harsh one.
constexpr double false_verdicts = 2e-4;

// The minimum of cos kφ, or of the Legendre polynomial. The maximum is always 1.
double lowest_value(int dimensions, int wave) {
  if (dimensions == 2 || wave == 1) return -1;
  return wave == 2 ? -0.5 : -3.0 / 7;
}

std::optional<OutOfRange> furthest_out(const Average& average, const sampling::Layout& layout) {
  std::optional<OutOfRange> found;
  double furthest = 0;
  const double limit = student_limit(average.spread.dof(), false_verdicts);
  for (const Order& order : orders(layout)) {
    const double lowest = lowest_value(layout.grid.dimensions, order.wave);
    for (auto k = order.span.first; k < order.span.last && order.is_symmetric; ++k) {
      const Measured measured = average[order_by_torque + k];
      const double excess = std::max(measured.value - 1, lowest - measured.value);
      if (!(excess > furthest)) continue;
      furthest = excess;
      const double noise = std::sqrt(average.variance[order_by_torque + k]);
      found = {k, measured, lowest, excess > limit * noise, !(4 * measured.se < 1 - lowest)};
    }
  }
  return found;
}

// Bodies that swing in a well undo their own errors in the direction of the swing, and so can beat
// independent samples. They cannot in cos 2(φ - φ₀), where φ₀ is the middle of the well.
double effective_samples_along_director(std::vector<BatchMean> batches, const Vector& mean) {
  const double angle = std::atan2(mean[3], mean[2]);
  for (BatchMean& batch : batches) {
    batch.values = {batch.values[2] * std::cos(angle) + batch.values[3] * std::sin(angle)};
  }
  const Average along(batches);
  const double cos4 = mean[4] * std::cos(2 * angle) + mean[5] * std::sin(2 * angle);
  return ((1 + cos4) / 2 - square(along.mean[0])) / along.variance[0];
}

}  // namespace

Implausibilities implausibilities(const std::vector<BatchMean>& batches,
                                  const sampling::Description& description) {
  const sampling::Layout& layout = description.layout;
  const Average average(batches);
  Implausibilities found;
  if (description.torques != sampling::Torques::none) {
    found.out_of_range = furthest_out(average, layout);
  }
  for (const Order& order : orders(layout)) {
    if (order.is_symmetric && average.noise(order.span) < rounding_delta) {
      found.without_error = order.span.first;
      return found;
    }
  }
  double effective = effective_samples(average, layout).value;
  if (layout.grid.dimensions == 2 && layout.director_fold <= 2) {
    effective = std::min(effective, effective_samples_along_director(batches, average.mean));
  }
  found.too_precise =
      effective * variance_floor(average.spread.dof(), false_verdicts) > average.weight;
  return found;
}

}  // namespace torsamp::statistics
