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
