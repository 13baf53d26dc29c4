#include <algorithm>
#include <utility>

#include "statistics/diagnostics/torque_balance.hpp"
#include "statistics/estimators/torque_integral.hpp"

namespace torsamp::statistics {
namespace {

// Wider cells would smooth the slope so much that coarse bins would seem out of balance.
constexpr int fewest_cells = 100;

// The mean slope over a bin is the difference of f at its edges, and counting has only means. So f
// at an edge is interpolated, to fourth order, from two cells on each side. A cell is at most a
// bin.
Vector counted_rises(const sampling::Grid& finest, const Vector& measure, int bins,
                     const sampling::Block& block) {
  const int per_bin = finest.bins / bins,
            per_cell = std::clamp(finest.bins / fewest_cells, 1, per_bin);
  const Vector& counts = block["count"];
  const auto cell = [&](int first) {
    double count = 0, size = 0;
    for (int k = first; k < first + per_cell; ++k) {
      count += counts[wrapped(finest, k)];
      size += measure[wrapped(finest, k)];
    }
    return count / (size * block.orientations);
  };
  const auto at_edge = [&](int bin) {
    const int k = bin * per_bin;
    return (7 * (cell(k - per_cell) + cell(k)) - cell(k - 2 * per_cell) - cell(k + per_cell)) / 12;
  };
  Vector rises(bins);
  double left = at_edge(0);
  for (int bin = 0; bin < bins; ++bin) {
    const double right = at_edge(bin + 1);
    rises[bin] = right - std::exchange(left, right);
  }
  return rises;
}

}  // namespace

std::vector<Curve> torque_densities(const Batches& batches, const sampling::Grid& grid) {
  const sampling::Description& description = batches.data.description();
  const sampling::Grid& finest = description.layout.grid;
  const bool split = description.torques == sampling::Torques::split;
  const TorqueIntegral integral(finest);
  const Vector measure = measures(finest);
  return batches.with_errors([&](const sampling::Block& block) {
    const auto density = [&](const Vector& torques) {
      return cell_sums(integral.rises(torques, 1 / (block.orientations * grid.width())), grid.bins);
    };
    std::vector<Curve> curves{{"diffusive", scaled(counted_rises(finest, measure, grid.bins, block),
                                                   -description.temperature / grid.width())},
                              {"internal", density(block["internal"])}};
    if (split) curves.push_back({"external", density(block["external"])});
    Vector total(grid.bins);
    for (const Curve& curve : curves) add_scaled(total, 1, curve.value);
    curves.push_back({"total", total});
    return curves;
  });
}

}  // namespace torsamp::statistics
