// Profiles as bin means on a grid.
#pragma once

#include <functional>

#include "sampling/grid.hpp"
#include "statistics/numbers.hpp"

namespace torsamp::statistics {

Vector centres(const sampling::Grid& grid);
Vector measures(const sampling::Grid& grid);

/// The bin that an index beyond the grid stands for: φ is periodic, and θ mirrors at both ends.
int wrapped(const sampling::Grid& grid, int bin);

/// Sums over `cells` runs of adjacent bins, which are equal if `cells` divides their number.
Vector cell_sums(const Vector& values, int cells);

/// Turns bin means into means over runs of bins.
class Coarsening {
 public:
  Coarsening(Vector fine_measure, int cells);

  Vector operator()(const Vector& fine) const;
  const Vector& measure() const { return coarse_; }

 private:
  Vector fine_, coarse_;
};

/// Coarsens to several bin counts at once, each from the nearest finer one that it divides.
class Ladder {
 public:
  /// The counts are ascending divisors of the measure's size.
  Ladder(const Vector& fine_measure, const std::vector<int>& counts);

  std::vector<Vector> operator()(const Vector& fine) const;
  const Vector& measure(std::size_t level) const { return steps_[level].measure(); }

 private:
  std::vector<Coarsening> steps_;
  std::vector<std::size_t> sources_;  // the level that each starts from; past the last, the finest
};

/// df/dangle by central differences.
Vector derivative(const sampling::Grid& grid, const Vector& profile);

/// The nearest profile that has the same integral and is nowhere negative: max(f - μ, 0). It is at
/// least as near to any true distribution, so Δ cannot grow.
Vector non_negative(Vector profile, const Vector& measure);

/// Integrals of a smooth function over each bin, with the grid's measure.
struct BinIntegrals {
  BinIntegrals(const sampling::Grid& grid, const std::function<double(double)>& function);

  Vector mass;
  Vector offset;  // of the centre of mass from the bin's centre, in bin widths
};

/// Bin means of the function.
Vector bin_means(const sampling::Grid& grid, const std::function<double(double)>& function);

}  // namespace torsamp::statistics
