#include "sampling/cages/running_sum.hpp"

#include <utility>

#include "sampling/cages/density.hpp"
#include "sampling/director/vector_math.hpp"

namespace torsamp::sampling {
namespace {

// The logarithm of an integrand changes by at most this between knots, so that interpolation is
// good to 1e-8. A table with more knots than the limit would not stay in the cache.
constexpr double change_per_knot = 0.05, most_knots = 8192;

// A cage with a smaller share of the whole weight would keep fewer than ten digits.
constexpr double least_share = 1e-6;

// The order parameters and sin θ add this to the wave number of an integrand.
constexpr int waves_of_moments = 5;

}  // namespace

std::optional<RunningSum> RunningSum::of(const Cages& cages, const Layout& layout) {
  const Field& field = cages.field;
  const auto turns = [](const Field::Product& product) { return highest_wave(product.terms) > 0; };
  if (std::ranges::any_of(field.products, turns)) return std::nullopt;
  const bool is_fixed =
      layout.director_fold == 0 && (layout.grid.dimensions == 2 || field.is_axial());
  if (!is_fixed && highest_wave(field.terms) > 0) return std::nullopt;

  double steepness = highest_wave(field.terms) + waves_of_moments;
  for (const auto& [m, n, cosine, sine] : field.terms) {
    steepness += (m + n) * std::hypot(cosine, sine) / cages.temperature;
  }
  const double intervals = std::ceil(layout.grid.range() * steepness / change_per_knot);
  if (intervals > most_knots) return std::nullopt;
  return RunningSum(cages, layout, static_cast<int>(intervals));
}

RunningSum::RunningSum(const Cages& cages, const Layout& layout, int intervals)
    : folding_(layout.grid),
      spacing_(folding_.range / intervals),
      knots_(intervals + 1),
      ends_(static_cast<std::size_t>(std::max(layout.layers, 1)) * layout.grid.bins),
      levels_(std::max(layout.layers, 1)) {
  const Grid& grid = layout.grid;
  const auto potential = [&](double angle) {
    const double c = std::cos(angle), s = std::sin(angle);
    return cages.field.potential(grid.dimensions == 2 ? Vec3{c, s, 0} : Vec3{s, 0, c});
  };
  const double zero = potential(0);  // most_knots keeps the others within 410 kT of it
  const auto integrand = [&](double angle) {
    const double weight = std::exp((zero - potential(angle)) / cages.temperature) *
                          (folding_.mirrored ? std::sin(angle) : 1);
    Moments found = moments_at(grid, angle);
    for (double& moment : found) moment *= weight;
    return found;
  };
  // Simpson's rule is as good as the interpolation.
  knots_[0].slope = integrand(0);
  for (int k = 1; k <= intervals; ++k) {
    const Knot& before = knots_[k - 1];
    const Moments middle = integrand((k - 0.5) * spacing_);
    knots_[k].slope = integrand(k * spacing_);
    for (std::size_t g = 0; g < middle.size(); ++g) {
      knots_[k].integral[g] = before.integral[g] +
                              spacing_ / 6 * (before.slope[g] + 4 * middle[g] + knots_[k].slope[g]);
    }
  }
  for (int bin = 0; bin <= grid.bins; ++bin) {
    double weight = 0;
    below_.push_back(integrals(grid.edge(bin), weight)[0]);
    torque_.push_back((potential(grid.edge(bin)) - potential(grid.edge(bin + 1))) / grid.width());
  }
}

Moments RunningSum::integrals(double place, double& weight) const {
  const double knots = place / spacing_;
  const int k = std::min(static_cast<int>(knots), static_cast<int>(knots_.size()) - 2);
  const Knot &left = knots_[k], &right = knots_[k + 1];
  const double t = knots - k, s = 1 - t;
  const double rise = t * t * (1 + 2 * s), first = spacing_ * t * s * s,
               second = -spacing_ * t * t * s;
  Moments found;
  for (std::size_t g = 0; g < found.size(); ++g) {
    found[g] = left.integral[g] + (rise * (right.integral[g] - left.integral[g]) +
                                   (first * left.slope[g] + second * right.slope[g]));
  }
  weight = 6 * t * s * (right.integral[0] - left.integral[0]) / spacing_ +
           s * (1 - 3 * t) * left.slope[0] + t * (1 - 3 * s) * right.slope[0];
  return found;
}

TORSAMP_VECTORISED bool RunningSum::add(int layer, double from, double to, CageMeans& means) {
  const Folding::Point start = folding_(from), end = folding_(to);
  const Moments before = integrals(start.place, means.at_start);
  const Moments after = integrals(end.place, means.at_end);
  const Moments& whole = knots_.back().integral;
  const double laps = end.laps - start.laps;
  Moments sums;
  for (std::size_t g = 0; g < sums.size(); ++g) {
    sums[g] = laps * whole[g] + (end.sense * after[g] - start.sense * before[g]);
  }
  if (!(sums[0] > least_share * whole[0])) return false;

  const double height = 1 / sums[0];
  for (std::size_t g = 0; g < sums.size(); ++g) means.moments[g] = height * sums[g];
  means.at_start *= height;
  means.at_end *= height;
  const auto enter = [&](int bin, double integral, double factor) {
    Ends& ends = ends_[static_cast<std::size_t>(layer) * folding_.cells + bin];
    ends.part += factor * (integral - below_[bin]);
    ends.step += factor;
  };
  enter(start.cell, before[0], -start.sense * height);
  enter(end.cell, after[0], end.sense * height);
  levels_[layer] += laps * height;
  return true;
}

void RunningSum::flush(std::span<double> chances, std::span<double> torques,
                       std::span<double> by_layer) {
  const std::size_t bins = chances.size();
  for (std::size_t layer = 0; layer < levels_.size(); ++layer) {
    double level = std::exchange(levels_[layer], 0);
    for (std::size_t bin = bins; bin-- > 0;) {
      const auto [part, step] = std::exchange(ends_[layer * bins + bin], {});
      // Rounding can leave a trace below zero where no cage reaches.
      const double chance = std::max(0.0, level * (below_[bin + 1] - below_[bin]) + part);
      level += step;
      chances[bin] += chance;
      torques[bin] += chance * torque_[bin];
      if (!by_layer.empty()) by_layer[layer * bins + bin] += chance;
    }
  }
}

}  // namespace torsamp::sampling
