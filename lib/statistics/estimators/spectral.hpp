// The `spectral` estimator adds the linear estimators band by band, and damps the bands that hold
// only noise.
#pragma once

#include "statistics/estimators/space.hpp"
#include "statistics/estimators/weights.hpp"

namespace torsamp::statistics {

/// The weights in each band of a space, and last those in the rest.
using Weights = std::vector<BandWeights>;

/// How many independent numbers a band has, or the rest if it is past the last.
double freedom_of(const Space& space, std::size_t band);

/// The weighted profile, with each band and the rest multiplied by its factor.
Vector weighted(const Space& space, const Estimates& estimates, const Weights& weights,
                const Vector& factors);

/// For each band and the rest, the part of it that is kept, from 0 to 1.
Vector damping(const Space& space, const Estimates& estimates, const Weights& weights);

/// Weighted, damped and made non-negative.
Vector spectral(const Space& space, const Estimates& estimates, const Weights& weights);

}  // namespace torsamp::statistics
