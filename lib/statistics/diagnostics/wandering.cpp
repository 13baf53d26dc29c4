#include <algorithm>
#include <cmath>

#include "statistics/diagnostics/diagnostics.hpp"
#include "statistics/estimators/order_tensor.hpp"

namespace torsamp::statistics {
namespace {

// A nematic has an order of 0.3 or more. A frame of N isotropic bodies has about 1/√N, and a few
// times that near the transition, so S² must also exceed 10/N.
constexpr double least_nematic_order = 0.3, squared_order_of_few = 10;

// A smaller loss is what the fluctuations of a pinned director give, which belong to f.
constexpr double smeared_part = 0.8;

// The order of all frames together. Bodies that a field or a wall holds in the plane have a
// director that is free to turn about z, which leaves f(θ) as it is.
double mean_order(const Batches& batches) {
  const sampling::Description& description = batches.data.description();
  const Average average(batches.means());
  const Span second = orders(description.layout)[1].span;
  if (description.layout.grid.dimensions == 2) return std::sqrt(average.power(second));
  const double p2 = average.mean[second.first];
  const bool is_held = !description.field.terms.empty() || !description.box.periodic[2];
  const double about_z = is_held ? std::max(p2, -2 * p2) : p2;
  if (description.layout.degree >= 2) {
    return std::max(about_z,
                    order_tensor(batches.means(), tensor_by_counting)[nematic_order].value);
  }
  return description.field.is_axial() ? about_z : unknown;  // the field may pin it along any axis
}

}  // namespace

std::optional<Wandering> wandering_director(const Batches& batches) {
  const sampling::Description& description = batches.data.description();
  if (description.layout.director_fold != 0 || description.ideal) return std::nullopt;
  const Wandering found{batches.frame_mean("instant_order").value, mean_order(batches)};
  const double particles = batches.total.orientations / static_cast<double>(batches.total.samples);
  const bool is_nematic = found.instant_order > least_nematic_order &&
                          square(found.instant_order) > squared_order_of_few / particles;
  if (is_nematic && found.mean_order < smeared_part * found.instant_order) return found;
  return std::nullopt;
}

}  // namespace torsamp::statistics
