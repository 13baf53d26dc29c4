// The `spectral` estimator adds the linear estimators band by band, and damps the bands that hold
// only noise.
#pragma once

#include "statistics/estimators/space.hpp"
#include "statistics/estimators/weights.hpp"

namespace torsamp::statistics {

/// The weights in each band of a space, and last those in the rest.
using Weights = std::vector<BandWeights>;

/// The rest has very many modes, but a few may hold most of its noise, so it counts as this many.
inline constexpr double modes_of_rest = 2;

/// The weighted profile, with each band and the rest multiplied by its factor.
Vector weighted(const Space& space, const Estimates& estimates, const Weights& weights,
                const Vector& factors);

/// For each band and the rest, the chance that the signal reaches that far.
Vector damping(const Space& space, const Estimates& estimates, const Weights& weights);

/// Weighted, damped and made non-negative.
Vector spectral(const Space& space, const Estimates& estimates, const Weights& weights);

}  // namespace torsamp::statistics
