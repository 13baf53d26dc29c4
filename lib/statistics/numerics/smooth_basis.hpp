#pragma once

#include <array>

#include "statistics/numerics/numbers.hpp"

namespace torsamp::statistics {

/// Functions on a grid, each with at most 32 waves across it. On a fine grid such a function is a
/// low polynomial within each short panel, to rounding. It is then kept as the coefficients of
/// those, which fit in the cache and take a fraction of the work.
class SmoothBasis {
 public:
  /// `functions` holds their values end to end.
  SmoothBasis(Vector functions, std::size_t bins);

  /// Every function's overlap with every profile, by profile.
  std::vector<Vector> project(const std::vector<Vector>& profiles, const Vector& measure) const;

  /// Adds Σ amplitudes[k] function k to the profile.
  void add_series(const Vector& amplitudes, Vector& profile) const;

 private:
  struct Polynomials {  // orthonormal on one panel
    Vector by_degree, by_bin;
  };

  Span panel(std::size_t index) const;
  const Polynomials& polynomials(Span bins) const;
  Vector moments(const double* values, const double* measure) const;

  std::size_t bins_;
  Vector functions_;                        // their values, or their moments in each panel
  std::array<Polynomials, 2> polynomials_;  // for the shorter and the longer panels, if any
};

}  // namespace torsamp::statistics
