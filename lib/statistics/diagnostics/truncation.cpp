#include <algorithm>
#include <cmath>

#include "statistics/diagnostics/diagnostics.hpp"
#include "statistics/numerics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// How often noise may pass for power in the highest degrees.
constexpr double false_powers = 1e-3;

// The power is assumed to fall at least this fast from one pair of degrees to the next, so that
// its sum stays finite.
constexpr double slowest_decay = 0.8;

// A smaller part of the power changes f by under 0.3 %, which no figure shows.
constexpr double negligible_power = 1e-5;

// The power in some modes if it is clearly more than noise, and otherwise 0. The modes may be
// correlated, so they count as two at most.
double signal_in(const Average& average, Span span) {
  const double dof = average.spread.dof(), modes = std::min<double>(span.size(), 2);
  const double limit = variance_ratio_limit(modes, modes * dof, false_powers);
  const double power = average.power(span), noise = average.noise(span);
  return power > limit * noise ? power - noise : 0;
}

Average average_modes(const Batches& batches, const Space& space) {
  const Linear best = space.names.size() > torque ? torque : counting;
  return Average(
      batches.means_of([&](const auto& sum) { return space.estimates(sum).modes[best]; }));
}

}  // namespace

// There are two signs. The highest degrees may still hold power, which is extrapolated
// geometrically. Or the histogram of θ, which has no such limit, may show more. Degrees go in
// pairs, since a symmetric distribution has no odd ones.
double truncation_error(const Batches& batches, const Space& angle) {
  const sampling::Description& description = batches.data.description();
  const std::size_t degree = description.layout.degree;
  const Average sampled = average_modes(batches, *sphere_space(description));
  const auto start_of_top = [&](std::size_t degrees) {
    return degrees > degree ? 0 : (degree + 1 - degrees) * (degree + 1 - degrees);
  };
  const Span all{0, sampled.mean.size()}, top{start_of_top(2), all.last};
  const double last = degree < 2 ? 0 : signal_in(sampled, top);
  const double before = sampled.power({start_of_top(4), top.first});
  const double ratio = last > 0 ? std::min(last / before, slowest_decay) : 0;

  const Average along_theta = average_modes(batches, angle);
  const std::size_t step = description.layout.grid.symmetry == sampling::Symmetry::polar ? 1 : 2;
  const std::size_t modes = along_theta.mean.size(), next = std::min(degree / step, modes);
  const double seen = signal_in(along_theta, {next, std::min(next + 4 / step, modes)});

  const double missing = std::max(last * ratio / (1 - ratio), seen), power = sampled.power(all);
  const bool matters = missing > std::max(sampled.noise(all), negligible_power * power);
  return matters ? std::sqrt(missing / (missing + power)) : 0;
}

}  // namespace torsamp::statistics
