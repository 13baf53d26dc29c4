#include "statistics/balance.hpp"

#include <algorithm>

#include "statistics/survey.hpp"
#include "statistics/torque_integral.hpp"
#include "support/error.hpp"

namespace torsamp::statistics {
namespace {

// The mean slope over a bin is the difference of f at its edges, and counting has only means. So f
// at an edge is interpolated, to fourth order, from two cells on each side. A cell is a bin, but at
// most a hundredth of the range, lest coarse bins should seem out of balance.
Vector counted_rises(const sampling::Grid& finest, const Vector& measure, int bins,
                     const sampling::Block& block) {
  const int per_bin = finest.bins / bins, per_cell = std::clamp(finest.bins / 100, 1, per_bin);
  const auto cell = [&](int first) {
    double count = 0, size = 0;
    for (int k = first; k < first + per_cell; ++k) {
      count += block["count"][wrapped(finest, k)];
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

Profile balance(const Selection& data, std::optional<int> bins) {
  const sampling::Description& description = data.description();
  if (description.torques == sampling::Torques::none) {
    support::refuse("no torques were sampled, so there is no balance to show");
  }
  const sampling::Grid& finest = description.layout.grid;
  const sampling::Grid grid = finest.coarsened(bins.value_or(finest.bins));
  const bool split = description.torques == sampling::Torques::split;
  const TorqueIntegral integral(finest);
  const Vector measure = measures(finest);
  const auto terms = [&](const sampling::Block& block) {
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
  };
  const Survey survey(data);
  Profile found{centres(grid), {}, survey.with_errors(terms), survey.remarks()};
  if (!split) {
    found.remarks.notes.emplace_back(
        "the torques came in one piece, so `internal` holds them all and `external` is left out");
  }
  return found;
}

}  // namespace torsamp::statistics
