#include "statistics/bins.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "statistics/algebra.hpp"

namespace torsamp::statistics {
namespace {

template <class Term>
Vector sum_into_cells(std::size_t bins, std::size_t cells, const Term& term) {
  Vector sums(cells);
  const std::size_t each = bins / cells, longer = bins % cells;
  for (std::size_t cell = 0, bin = 0; cell < cells; ++cell) {
    double sum = 0;
    for (const std::size_t end = bin + each + (cell < longer ? 1 : 0); bin < end; ++bin) {
      sum += term(bin);
    }
    sums[cell] = sum;
  }
  return sums;
}

}  // namespace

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
  return sum_into_cells(values.size(), cells, [&](std::size_t bin) { return values[bin]; });
}

Coarsening::Coarsening(Vector fine_measure, int cells)
    : fine_(std::move(fine_measure)), coarse_(cell_sums(fine_, cells)) {}

Vector Coarsening::operator()(const Vector& fine) const {
  if (coarse_.size() == fine_.size()) return fine;
  Vector means = sum_into_cells(fine_.size(), coarse_.size(),
                                [&](std::size_t bin) { return fine[bin] * fine_[bin]; });
  for (std::size_t cell = 0; cell < means.size(); ++cell) means[cell] /= coarse_[cell];
  return means;
}

Ladder::Ladder(const Vector& fine_measure, const std::vector<int>& counts) {
  for (std::size_t level = 0; level < counts.size(); ++level) {
    std::size_t source = level + 1;
    while (source < counts.size() && counts[source] % counts[level] != 0) ++source;
    sources_.push_back(source);
    steps_.emplace_back(
        source < counts.size() ? cell_sums(fine_measure, counts[source]) : fine_measure,
        counts[level]);
  }
}

std::vector<Vector> Ladder::operator()(const Vector& fine) const {
  std::vector<Vector> levels(steps_.size());
  for (std::size_t level = levels.size(); level-- > 0;) {
    levels[level] = steps_[level](sources_[level] < levels.size() ? levels[sources_[level]] : fine);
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

// Three-point Gauss rules, on at least 2048 intervals in all.
BinIntegrals::BinIntegrals(const sampling::Grid& grid,
                           const std::function<double(double)>& function)
    : mass(grid.bins), offset(grid.bins) {
  const int parts = (2047 + grid.bins) / grid.bins;
  const double node = std::sqrt(0.15);
  for (int bin = 0; bin < grid.bins; ++bin) {
    double norm = 0, sum = 0, moment = 0;
    for (int part = 0; part < parts; ++part) {
      for (const auto& [shift, gauss] : {std::pair{-node, 5.0}, {0.0, 8.0}, {node, 5.0}}) {
        const double x = (part + 0.5 + shift) / parts - 0.5;
        const double angle = grid.centre(bin) + x * grid.width();
        const double weight = grid.dimensions == 2 ? gauss : gauss * std::sin(angle);
        const double term = weight * function(angle);
        norm += weight;
        sum += term;
        moment += x * term;
      }
    }
    mass[bin] = grid.measure(bin) * sum / norm;
    offset[bin] = sum != 0 ? moment / sum : 0;
  }
}

Vector bin_means(const sampling::Grid& grid, const std::function<double(double)>& function) {
  Vector means = BinIntegrals(grid, function).mass;
  for (int bin = 0; bin < grid.bins; ++bin) means[bin] /= grid.measure(bin);
  return means;
}

}  // namespace torsamp::statistics
