// The error Δ = ∫ (f - reference)², against sampling time and resolution.
#pragma once

#include "statistics/delta/reference.hpp"

namespace torsamp::statistics {

struct Delta {
  std::string estimator;
  double time;
  Resolution resolution;
  Measured delta;     // unknown where the reference's noise drowns it
  double unresolved;  // what the finest reference would add
  std::int64_t windows;
};

/// The mean over disjoint windows of each length, by estimator, then length, then resolution. The
/// resolutions are those of the reference's levels.
std::vector<Delta> deltas(Estimators& estimators, const Reference& reference,
                          const std::vector<std::int64_t>& lengths,
                          const std::vector<Resolution>& resolutions);

}  // namespace torsamp::statistics
