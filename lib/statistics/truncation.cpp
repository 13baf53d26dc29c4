#include "statistics/truncation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "statistics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// The power in some modes, if it is clearly more than noise; else 0. Their noise is taken to be as
// erratic as that of two.
double signal_in(const Average& average, Span span) {
  const double dof = average.spread.dof(), modes = std::min<double>(span.size(), 2);
  const double limit = variance_ratio_limit(modes, modes * dof, 1e-3);
  const double power = average.power(span), noise = average.noise(span);
  return power > limit * noise ? power - noise : 0;
}

}  // namespace

// Two signs: the highest degrees still hold power, which is extrapolated geometrically; or the
// histogram of θ, which has no such limit, shows more. Degrees go in pairs, since a symmetric
// distribution has no odd ones.
void check_degree(const Survey& survey, Remarks& remarks) {
  const sampling::Description& description = survey.data.description();
  const std::size_t degree = description.layout.degree;
  const auto sphere = sphere_space(description), angle = angle_space(description);
  const std::size_t best = sphere->estimators - 1;
  std::vector<Draw> harmonics, axial;
  survey.for_each_part([&](const sampling::Block& block, double) {
    harmonics.push_back({0, block.orientations, sphere->estimates(block).modes[best]});
    axial.push_back({0, block.orientations, angle->estimates(block).modes[best]});
  });
  const Average sampled(harmonics), along_theta(axial);
  const auto start_of = [&](std::size_t below) {
    return below > degree ? 0 : (degree + 1 - below) * (degree + 1 - below);
  };
  const Span all{0, sampled.mean.size()}, top{start_of(2), all.last};
  const double last = degree < 2 ? 0 : signal_in(sampled, top);
  const double before = sampled.power({start_of(4), top.first});
  const double ratio = last > 0 ? std::min(last / before, 0.8) : 0;

  const std::size_t step = description.layout.grid.symmetry == sampling::Symmetry::polar ? 1 : 2;
  const std::size_t modes = along_theta.mean.size(), next = std::min(degree / step, modes);
  const double seen = signal_in(along_theta, {next, std::min(next + 4 / step, modes)});

  const double missing = std::max(last * ratio / (1 - ratio), seen);
  if (missing > std::max(sampled.noise(all), 1e-5 * sampled.power(all))) {
    remarks.warnings.push_back(fmt::format(
        "degree {} is too low for this distribution: cutting off the higher harmonics changes f on "
        "the sphere by roughly {:.2g} %, which the error bars leave out; sample a higher degree",
        degree, 100 * std::sqrt(missing / (missing + sampled.power(all)))));
  }
}

}  // namespace torsamp::statistics
