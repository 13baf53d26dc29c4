// The tables of position and angle together: `profile --joint` and `layers`.
#include <cmath>

#include "analysis/tables/tables.hpp"
#include "support/error.hpp"

namespace torsamp::analysis {
namespace {

using statistics::Curve;
using statistics::Vector;

// The order is a ratio, which means nothing unless the density is this many errors above zero.
constexpr double clear_density = 2;

// The order is summed from the bins of the angle, and fewer bins can shift it by over 0.003.
constexpr double widest_bin_for_order = 0.08;

Vector positions(const sampling::Description& description, int layers) {
  const double edge = description.box[description.layout.grid.dimensions - 1];
  Vector centres(layers);
  for (int layer = 0; layer < layers; ++layer) centres[layer] = edge * (layer + 0.5) / layers;
  return centres;
}

// Each layer's density, and then its density times (order - offset).
Vector layer_sums(const Vector& cells, const sampling::Grid& grid, const Vector& order,
                  const Vector& offsets) {
  const Vector measure = statistics::measures(grid);
  Vector sums(2 * offsets.size());
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const std::size_t layer = k / grid.bins, bin = k % grid.bins;
    sums[layer] += cells[k] * measure[bin];
    sums[offsets.size() + layer] += cells[k] * measure[bin] * (order[bin] - offsets[layer]);
  }
  return sums;
}

}  // namespace

Table joint_profile(Source& source, const Request& request, const statistics::Cut& cut) {
  const sampling::Description& description = source.data->description();
  if (request.has("derivative")) support::refuse("--derivative does not go with --joint");
  const statistics::Resolution cells = request.joint_grid(description.layout);
  const auto pool = source.pool(cut);
  Table table;
  statistics::Estimators& estimators = requested_estimators(*pool, request, table);
  const statistics::Space& space = *estimators.space;
  const statistics::Coarsening coarsen(space.measure, space.finest, cells);
  auto curves = profile_curves(estimators, request, coarsen);
  widen_empty_bins(estimators, coarsen, 1, "cells", curves[statistics::counting], table);
  const Vector angles = statistics::centres(description.layout.grid.coarsened(cells.bins));
  Curve position{"position"}, angle{"angle"};
  for (const double centre : positions(description, cells.layers)) {
    position.value.insert(position.value.end(), cells.bins, centre);
    angle.value.insert(angle.value.end(), angles.begin(), angles.end());
  }
  add_columns({position, angle}, table);
  add_columns(curves, table);
  return table;
}

// The error of a ratio q / ρ is that of q - (q / ρ) ρ, over ρ (the delta method).
Table layers_table(Source& source, const Request& request) {
  const sampling::Description& description = source.data->description();
  const sampling::Grid& grid = description.layout.grid;
  const int layers = request.layer_count(description.layout);
  const auto pool = source.pool(request.cut());
  Table table;
  statistics::Estimators& estimators = described_estimators(*pool, Domain::joint, false, table);
  const statistics::Coarsening coarsen(estimators.space->measure, estimators.space->finest,
                                       {grid.bins, layers});
  const Vector order = statistics::bin_means(grid, [&](double angle) {
    return grid.dimensions == 2 ? std::cos(2 * angle) : 0.75 * std::cos(2 * angle) + 0.25;
  });
  Vector offsets(layers);
  const auto read = [&](const Vector& cells) {
    return layer_sums(coarsen(cells), grid, order, offsets);
  };
  const Vector counted = read(estimators.pooled.values[statistics::counting]);
  for (int k = 0; k < layers; ++k)
    offsets[k] = counted[k] > 0 ? counted[layers + k] / counted[k] : 0;

  add_columns({{"position", positions(description, layers)}}, table);
  bool has_gaps = false;
  for (const auto& [name, value, se] : estimators.curves(read)) {
    Curve density{"density_" + name,
                  {value.begin(), value.begin() + layers},
                  {se.begin(), se.begin() + layers}};
    Curve ratio{"order_" + name, Vector(layers, statistics::unknown),
                Vector(layers, statistics::unknown)};
    for (int k = 0; k < layers; ++k) {
      const bool is_clear = counted[k] > 0 && value[k] > 0 && !(value[k] < clear_density * se[k]);
      has_gaps = has_gaps || !is_clear;
      if (!is_clear) continue;
      ratio.value[k] = offsets[k] + value[layers + k] / value[k];
      ratio.se[k] = se[layers + k] / value[k];
    }
    if (name == "counting") {
      widen_empty_bins(estimators,
                       {estimators.space->measure, estimators.space->finest, {1, layers}},
                       statistics::sum_of(statistics::measures(grid)), "layers", density, table);
    }
    add_columns({density, ratio}, table);
  }
  if (has_gaps)
    table.notes.emplace_back("the order is missing where the density cannot be told from zero");
  if (grid.width() > widest_bin_for_order) {
    table.warnings.push_back(fmt::format(
        "the order comes from only {} bins of the angle, which pull it towards zero by more than "
        "its errors allow for; sample more bins",
        grid.bins));
  }
  return table;
}

}  // namespace torsamp::analysis
