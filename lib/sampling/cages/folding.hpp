// A cage is an interval of a line, which is folded onto the range of a grid.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "sampling/grid.hpp"

namespace torsamp::sampling {

/// Equal cells from 0 to `range`. Beyond that the line starts again at 0, as φ and a periodic
/// height do, or it runs back as in a mirror, as θ does along a great circle.
struct Folding {
  int cells = 1;
  double range = 1;
  bool mirrored = false;

  Folding(int count, double length) : cells(count), range(length) {}
  explicit Folding(const Grid& grid)
      : cells(grid.bins), range(grid.range()), mirrored(grid.dimensions == 3) {}

  /// The integral of any function from 0 to x is `laps` times that over the range, plus `sense`
  /// times that from 0 to `place`.
  struct Point {
    double laps, sense, place;
    int cell;
  };

  Point operator()(double x) const {
    const double laps = std::floor(x / range), rest = std::clamp(x - laps * range, 0.0, range);
    const bool runs_back = mirrored && (static_cast<long>(laps) & 1) != 0;
    const double place = runs_back ? range - rest : rest;
    return {runs_back ? laps + 1 : laps, runs_back ? -1.0 : 1.0, place,
            std::min(static_cast<int>(place * (cells / range)), cells - 1)};
  }
};

/// 1, then the order parameters of observables/order_parameters.cpp, then a zero that fills a
/// vector.
using Moments = std::array<double, 8>;

/// Those at an angle. The ones that tell head from tail are zero unless the grid does so too.
inline Moments moments_at(const Grid& grid, double angle) {
  const double c = std::cos(angle), polar = grid.symmetry == Symmetry::polar ? 1 : 0;
  if (grid.dimensions == 3) {
    return {1, polar * c, 1.5 * c * c - 0.5, (4.375 * c * c - 3.75) * c * c + 0.375};
  }
  const double s = std::sin(angle), c2 = c * c - s * s, s2 = 2 * c * s;
  return {1, polar * c, polar * s, c2, s2, c2 * c2 - s2 * s2, 2 * c2 * s2};
}

}  // namespace torsamp::sampling
