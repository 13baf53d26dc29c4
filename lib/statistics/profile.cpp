#include "statistics/profile.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "statistics/bins.hpp"
#include "statistics/estimators.hpp"
#include "statistics/sphere_grid.hpp"
#include "statistics/truncation.hpp"

namespace torsamp::statistics {
namespace {

// A linear map from a space's values to a table's column.
using Readout = std::function<Vector(const Vector&)>;

// A band that is kept with chance p and has the amplitude x adds p times its noise to the variance,
// and p (1 - p) x² for the doubt. This adds the second part.
void add_doubt(const Estimators& estimators, const Mixture& mixture, const Vector& chances,
               const Readout& read, Vector& se) {
  const Space& space = *estimators.space;
  for (std::size_t b = 0; b < chances.size(); ++b) {
    const double doubt = chances[b] * (1 - chances[b]);
    if (doubt < 1e-4) continue;
    Vector only(chances.size());
    only[b] = std::sqrt(doubt);
    const Vector band =
        read(difference(mixed(space, estimators.pooled, mixture, only), space.uniform));
    for (std::size_t k = 0; k < se.size(); ++k) se[k] = std::hypot(se[k], band[k]);
  }
}

std::vector<Curve> curves_of(const Survey& survey, const Estimators& estimators,
                             const Readout& read) {
  const Space& space = *estimators.space;
  const bool has_spectral = estimators.noise.is_known();
  Mixture mixture;
  Vector chances, roots;
  if (has_spectral) {
    mixture = estimators.noise.for_all();
    chances = damping(space, estimators.pooled, mixture);
    for (const double chance : chances) roots.push_back(std::sqrt(chance));
  }
  const auto names = estimators.names();
  auto curves = survey.with_errors([&](const sampling::Block& block) {
    const Estimates estimates = space.estimates(block);
    std::vector<Curve> found;
    for (const Vector& values : estimates.values)
      found.push_back({names[found.size()], read(values)});
    if (has_spectral)
      found.push_back({names.back(), read(mixed(space, estimates, mixture, roots))});
    return found;
  });
  if (has_spectral) {
    curves.back().value = read(spectral(space, estimators.pooled, mixture));
    add_doubt(estimators, mixture, chances, read, curves.back().se);
  }
  return curves;
}

// Every part agrees on an empty bin, but that does not make it certain: up to three counts could
// have been expected there.
void widen_empty_bins(const sampling::Block& total, const sampling::Grid& grid, bool is_derivative,
                      Profile& found) {
  const Vector counts = cell_sums(total["count"], grid.bins);
  const auto empty = std::ranges::count(counts, 0.0);
  if (empty == 0) return;
  const double per_count = 1 / (total.orientations * (is_derivative ? grid.width() : 1));
  for (int bin = 0; bin < grid.bins; ++bin) {
    double& se = found.curves[counting].se[bin];
    if (se == 0) se = 1.5 * per_count / grid.measure(bin);
  }
  found.remarks.notes.push_back(fmt::format(
      "{} of the {} bins are empty; counting's error there is that of one and a half samples",
      empty, grid.bins));
}

}  // namespace

Profile profile(const Selection& data, const ProfileOptions& options) {
  const sampling::Grid& finest = data.description().layout.grid;
  const sampling::Grid grid = finest.coarsened(options.bins.value_or(finest.bins));
  const Survey survey(data);
  const Estimators estimators(survey, false);
  const Coarsening coarsen(estimators.space->measure, grid.bins);
  const auto read = [&](const Vector& values) {
    return options.derivative ? derivative(grid, coarsen(values)) : coarsen(values);
  };
  Profile found{centres(grid), {}, curves_of(survey, estimators, read), estimators.remarks};
  for (std::size_t e = 0; e < estimators.space->estimators && options.non_negative; ++e) {
    found.curves[e].value =
        read(non_negative(estimators.pooled.values[e], estimators.space->measure));
  }
  widen_empty_bins(survey.total, grid, options.derivative, found);
  return found;
}

Profile sphere_profile(const Selection& data, int thetas, int phis, bool make_non_negative) {
  sphere_space(data.description());  // refuses before the data are read
  const SphereGrid grid(data.description().layout.degree, thetas, phis);
  const Survey survey(data);
  const Estimators estimators(survey, true);
  Profile found{grid.theta, grid.phi, curves_of(survey, estimators, std::cref(grid)),
                estimators.remarks};
  for (Curve& curve : found.curves) {
    if (make_non_negative || curve.name == "spectral") {
      curve.value = non_negative(curve.value, grid.measure);
    }
  }
  check_degree(survey, found.remarks);
  return found;
}

}  // namespace torsamp::statistics
