#include "statistics/estimators/torque_integral.hpp"

#include <cmath>

#include "sampling/director/vector_math.hpp"

namespace torsamp::statistics {
namespace {

// Calls use(bin, change) with half the difference between the slopes of each bin's neighbours. A
// slope is odd at the ends of θ.
template <class Use>
void for_each_change(const sampling::Grid& grid, const Vector& slope, const Use& use) {
  const int last = grid.bins - 1;
  const double before = grid.dimensions == 2 ? slope[last] : -slope[0];
  const double after = grid.dimensions == 2 ? slope[0] : -slope[last];
  use(0, ((last > 0 ? slope[1] : after) - before) / 2);
  for (int bin = 1; bin < last; ++bin) use(bin, (slope[bin + 1] - slope[bin - 1]) / 2);
  if (last > 0) use(last, (after - slope[last - 1]) / 2);
}

}  // namespace

TorqueIntegral::TorqueIntegral(const sampling::Grid& grid)
    : TorqueIntegral(grid, [](double) { return 1.0; }) {}

TorqueIntegral::TorqueIntegral(const sampling::Grid& grid,
                               const std::function<double(double)>& factor)
    : grid_(grid), mean_factor_(bin_means(grid, factor)) {
  const Vector moments = bin_means(grid, [&](double angle) {
    const double bins = angle / grid.width();
    return (bins - std::floor(bins) - 0.5) * factor(angle);
  });
  for (int bin = 0; bin < grid.bins; ++bin) {
    mass_.push_back(mean_factor_[bin] * grid.measure(bin));
    resistance_.push_back(grid.width() / mass_[bin]);
    offset_.push_back(moments[bin] / mean_factor_[bin]);
  }
}

// The histogram gives the slope of g at each bin's centre of mass; move it to the centre.
TORSAMP_VECTORISED Vector TorqueIntegral::rises(const Vector& torques, double scale) const {
  Vector slope(grid_.bins), rise(grid_.bins);
  for (std::size_t bin = 0; bin < slope.size(); ++bin)
    slope[bin] = scale * torques[bin] * resistance_[bin];
  for_each_change(grid_, slope,
                  [&](int bin, double change) { rise[bin] = slope[bin] - offset_[bin] * change; });
  return rise;
}

Vector TorqueIntegral::profile(const Vector& torques, double scale) const {
  Vector rise = rises(torques, scale);
  if (grid_.dimensions == 2) {  // take away the uniform torque that would keep f from closing
    add_scaled(rise, -sum_of(rise) / sum_of(resistance_), resistance_);
  }
  Vector g(grid_.bins);
  double edge = 0;
  for_each_change(grid_, rise,
                  [&](int bin, double change) {  // the mean of a parabola through both edges
                    g[bin] = edge + (rise[bin] * (0.5 + offset_[bin]) - change * (1.0 / 12));
                    edge += rise[bin];
                  });
  const double constant = (1 - sum_of_products(g, mass_)) / sum_of(mass_);
  for (int bin = 0; bin < grid_.bins; ++bin) g[bin] = (g[bin] + constant) * mean_factor_[bin];
  return g;
}

Vector TorqueIntegral::estimate(const sampling::Block& block, double temperature,
                                bool from_cages) const {
  Vector sum = block[from_cages ? "cage" : "internal"];
  if (from_cages) {
    for (int bin = 0; bin < grid_.bins; ++bin) sum[bin] /= block.orientations * mass_[bin];
    return sum;
  }
  add_scaled(sum, 1, block["external"]);
  return profile(sum, 1 / (temperature * block.orientations));
}

}  // namespace torsamp::statistics
