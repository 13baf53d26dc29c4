// The `spectral` estimator: mix the linear estimators band by band, and damp the bands that hold
// only noise.
#pragma once

#include "statistics/space.hpp"

namespace torsamp::statistics {

struct Blend {
  std::array<double, 3> weights{1, 0, 0};  // of the linear estimators; they add up to 1
  double noise = 0;                        // the band's share of Δ, times orientations
};

/// A blend for each band of a space, and a last one for the rest.
using Mixture = std::vector<Blend>;

/// The mixed profile, with each band and the rest multiplied by its factor. Linear in `estimates`.
Vector mixed(const Space& space, const Estimates& estimates, const Mixture& mixture,
             const Vector& factors);

/// For each band and the rest, the chance that the signal reaches that far, judged from these
/// estimates alone.
Vector damping(const Space& space, const Estimates& estimates, const Mixture& mixture);

/// Mixed, damped and, on a grid, made non-negative.
Vector spectral(const Space& space, const Estimates& estimates, const Mixture& mixture);

}  // namespace torsamp::statistics
