#include "statistics/numerics/bins.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numeric>
#include <utility>

namespace torsamp::statistics {

Vector centres(const sampling::Grid& grid) {
  Vector angles(grid.bins);
  for (int bin = 0; bin < grid.bins; ++bin) angles[bin] = grid.centre(bin);
  return angles;
}

Vector measures(const sampling::Grid& grid) {
  Vector measure(grid.bins);
  for (int bin = 0; bin < grid.bins; ++bin) measure[bin] = grid.measure(bin);
  return measure;
}

int wrapped(const sampling::Grid& grid, int bin) {
  if (bin >= 0 && bin < grid.bins) return bin;
  const int period = grid.dimensions == 2 ? grid.bins : 2 * grid.bins;
  bin = (bin % period + period) % period;
  return bin < grid.bins ? bin : period - 1 - bin;
}

Vector cell_sums(const Vector& values, int cells) {
  Vector sums(cells);
  const std::size_t each = values.size() / cells, longer = values.size() % cells;
  for (std::size_t cell = 0, bin = 0; cell < sums.size(); ++cell) {
    const std::size_t first = std::exchange(bin, bin + each + (cell < longer ? 1 : 0));
    sums[cell] = std::accumulate(values.data() + first, values.data() + bin, 0.0);
  }
  return sums;
}

Vector cell_sums(const Vector& values, Resolution fine, Resolution coarse) {
  Vector by_layer = cell_sums(values, fine.layers * coarse.bins);
  if (coarse.layers == fine.layers) return by_layer;
  Vector sums(coarse.layers * coarse.bins);
  for (int layer = 0; layer < fine.layers; ++layer) {
    const int from = layer * coarse.bins, to = layer / (fine.layers / coarse.layers) * coarse.bins;
    for (int bin = 0; bin < coarse.bins; ++bin) sums[to + bin] += by_layer[from + bin];
  }
  return sums;
}

Coarsening::Coarsening(Vector fine_measure, Resolution fine, Resolution coarse)
    : fine_(fine),
      coarse_(coarse),
      fine_measure_(std::move(fine_measure)),
      coarse_measure_(cell_sums(fine_measure_, fine, coarse)) {}

Vector Coarsening::operator()(Vector fine) const {
  if (coarse_ == fine_) return fine;
  for (std::size_t bin = 0; bin < fine.size(); ++bin) fine[bin] *= fine_measure_[bin];
  Vector means = cell_sums(fine, fine_, coarse_);
  for (std::size_t cell = 0; cell < means.size(); ++cell) means[cell] /= coarse_measure_[cell];
  return means;
}

Coarsenings::Coarsenings(const Vector& measure, Resolution finest,
                         const std::vector<Resolution>& levels) {
  for (auto level = levels.begin(); level != levels.end(); ++level) {
    const auto source = std::find_if(level + 1, levels.end(), [&](const Resolution& finer) {
      return finer.bins % level->bins == 0 && finer.layers % level->layers == 0;
    });
    const Resolution from = source == levels.end() ? finest : *source;
    sources_.push_back(source - levels.begin());
    steps_.emplace_back(cell_sums(measure, finest, from), from, *level);
  }
}

std::vector<Vector> Coarsenings::operator()(Vector fine) const {
  std::vector<Vector> levels(steps_.size());
  for (std::size_t level = levels.size(); level-- > 0;) {
    Vector& source = sources_[level] < levels.size() ? levels[sources_[level]] : fine;
    levels[level] =
        steps_[level](level > 0 || &source != &fine ? Vector(source) : std::move(source));
  }
  return levels;
}

Vector derivative(const sampling::Grid& grid, const Vector& profile) {
  Vector slope(grid.bins);
  for (int bin = 0; bin < grid.bins; ++bin) {
    slope[bin] = profile[wrapped(grid, bin + 1)] - profile[wrapped(grid, bin - 1)];
  }
  return scaled(slope, 0.5 / grid.width());
}

// The integral of max(f - μ, 0) is convex and piecewise linear in μ, so Newton's method ends.
Vector non_negative(Vector profile, const Vector& measure) {
  if (std::ranges::min(profile) >= 0) return profile;
  const double total = std::max(sum_of_products(profile, measure), 0.0);
  double level = 0;
  for (double before = -1; level > before;) {
    double mass = 0, support = 0;
    for (std::size_t bin = 0; bin < profile.size(); ++bin) {
      if (profile[bin] <= level) continue;
      mass += profile[bin] * measure[bin];
      support += measure[bin];
    }
    before = std::exchange(level, std::max(level, (mass - total) / support));
  }
  for (double& value : profile) value = std::max(value - level, 0.0);
  return profile;
}

Vector bin_means(const sampling::Grid& grid, const std::function<double(double)>& function,
                 int least_intervals) {
  using Rule = boost::math::quadrature::gauss<double, 3>;
  const auto jacobian = [&](double angle) { return grid.dimensions == 2 ? 1 : std::sin(angle); };
  const auto mass = [&](double angle) { return jacobian(angle) * function(angle); };
  const int parts = (least_intervals + grid.bins - 1) / grid.bins;
  Vector means(grid.bins);
  for (int bin = 0; bin < grid.bins; ++bin) {
    double norm = 0;
    for (int part = 0; part < parts; ++part) {
      const double from = grid.edge(bin) + part * grid.width() / parts;
      means[bin] += Rule::integrate(mass, from, from + grid.width() / parts);
      norm += Rule::integrate(jacobian, from, from + grid.width() / parts);
    }
    means[bin] /= norm;
  }
  return means;
}

}  // namespace torsamp::statistics
