#include "statistics/torque_integral.hpp"

#include "statistics/algebra.hpp"

namespace torsamp::statistics {
namespace {

// Half the difference between the neighbours of each bin. A slope is odd at the ends of θ.
Vector change_of_slope(const sampling::Grid& grid, const Vector& slope) {
  const int last = grid.bins - 1;
  const double before = grid.dimensions == 2 ? slope[last] : -slope[0];
  const double after = grid.dimensions == 2 ? slope[0] : -slope[last];
  Vector change(grid.bins);
  for (int bin = 0; bin <= last; ++bin) {
    change[bin] = ((bin < last ? slope[bin + 1] : after) - (bin > 0 ? slope[bin - 1] : before)) / 2;
  }
  return change;
}

}  // namespace

TorqueIntegral::TorqueIntegral(const sampling::Grid& grid)
    : TorqueIntegral(grid, [](double) { return 1.0; }) {}

TorqueIntegral::TorqueIntegral(const sampling::Grid& grid,
                               const std::function<double(double)>& factor)
    : grid_(grid), factor_(grid, factor), mean_factor_(grid.bins), resistance_(grid.bins) {
  for (int bin = 0; bin < grid.bins; ++bin) {
    mean_factor_[bin] = factor_.mass[bin] / grid.measure(bin);
    resistance_[bin] = grid.width() / factor_.mass[bin];
  }
}

// The histogram gives the slope of g at each bin's centre of mass; move it to the centre.
Vector TorqueIntegral::rises(const Vector& torques, double scale) const {
  Vector rise(grid_.bins);
  for (int bin = 0; bin < grid_.bins; ++bin) rise[bin] = scale * torques[bin] * resistance_[bin];
  const Vector change = change_of_slope(grid_, rise);
  for (int bin = 0; bin < grid_.bins; ++bin) rise[bin] -= factor_.offset[bin] * change[bin];
  return rise;
}

Vector TorqueIntegral::profile(const Vector& torques, double scale) const {
  Vector rise = rises(torques, scale);
  if (grid_.dimensions == 2) {  // take away the uniform torque that would keep f from closing
    add_scaled(rise, -sum_of(rise) / sum_of(resistance_), resistance_);
  }
  const Vector change = change_of_slope(grid_, rise);
  Vector g(grid_.bins);
  double edge = 0;
  for (int bin = 0; bin < grid_.bins; ++bin) {  // the mean of a parabola through both edges
    g[bin] = edge + rise[bin] * (0.5 + factor_.offset[bin]) - change[bin] / 12;
    edge += rise[bin];
  }
  const double constant = (1 - sum_of_products(g, factor_.mass)) / sum_of(factor_.mass);
  for (int bin = 0; bin < grid_.bins; ++bin) g[bin] = (g[bin] + constant) * mean_factor_[bin];
  return g;
}

Vector whole_torque(const sampling::Block& block) {
  Vector sum = block["internal"];
  add_scaled(sum, 1, block["external"]);
  return sum;
}

}  // namespace torsamp::statistics
