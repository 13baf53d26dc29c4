// What a pilot run says about a longer one.
#pragma once

#include "statistics/delta/delta.hpp"

namespace torsamp::statistics {

/// The law Δ = a / t of one estimator at one resolution.
struct Law {
  std::string estimator;
  Resolution resolution;
  Measured a;
  double unresolved;  // what the resolution adds to Δ at any time
  bool is_rising;     // whether Δ t still grows with t, so that `a` is too small
};

/// By estimator, then resolution. The resolutions are those of the reference's levels.
std::vector<Law> fit_laws(Estimators& estimators, const Reference& reference,
                          const std::vector<Resolution>& resolutions);

/// Counting's law whose resolved Δ reaches the target soonest or, without a target, is least at the
/// given time. Null if none reaches it.
const Law* best_for_counting(const std::vector<Law>& laws, std::optional<double> target,
                             double time);

}  // namespace torsamp::statistics
