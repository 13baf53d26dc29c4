// Profiles as bin means on a grid.
#pragma once

#include <compare>
#include <functional>

#include "sampling/grid.hpp"
#include "statistics/numerics/algebra.hpp"

namespace torsamp::statistics {

Vector centres(const sampling::Grid& grid);
Vector measures(const sampling::Grid& grid);

/// The bin that an index beyond the grid stands for: φ is periodic, and θ mirrors at both ends.
int wrapped(const sampling::Grid& grid, int bin);

/// Sums over `cells` runs of adjacent bins, which are equal if `cells` divides their number.
Vector cell_sums(const Vector& values, int cells);

/// The shape of a profile: layers along the box, and in each of them bins of the angle.
struct Resolution {
  int bins = 1, layers = 1;

  auto operator<=>(const Resolution&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// The same sums for a profile of that shape, whose coarse layers must be whole fine ones.
Vector cell_sums(const Vector& values, Resolution fine, Resolution coarse);

/// Turns bin means into means over runs of bins.
class Coarsening {
 public:
  Coarsening(Vector fine_measure, Resolution fine, Resolution coarse);

  Vector operator()(Vector fine) const;
  const Vector& measure() const { return coarse_measure_; }

 private:
  Resolution fine_, coarse_;
  Vector fine_measure_, coarse_measure_;
};

/// Coarsens to several resolutions at once, each from the nearest finer one that it divides.
class Coarsenings {
 public:
  /// The levels are ascending, and divide the finest resolution.
  Coarsenings(const Vector& measure, Resolution finest, const std::vector<Resolution>& levels);

  std::vector<Vector> operator()(Vector fine) const;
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

/// Bin means of a smooth function of the angle, with the grid's measure, by a three-point Gauss
/// rule. The default number of intervals integrates any field that can be sampled to rounding.
Vector bin_means(const sampling::Grid& grid, const std::function<double(double)>& function,
                 int least_intervals = 2048);

}  // namespace torsamp::statistics
