// Whether the replicas are long beside the correlation time.
#pragma once

#include "statistics/samples/scalars.hpp"
#include "statistics/uncertainty/batch_means.hpp"

namespace torsamp::statistics {

/// The scalars that are tested: the meaningful order parameters by wave number, and the energy.
std::vector<Span> tested_scalars(const sampling::Description& description);

struct Rhat {
  double value = unknown;  // the largest among the tested scalars
  std::size_t scalar = 0;
  bool is_high = false;  // above the usual limit, and not by chance
};

/// Gelman and Rubin's ratio, with the shortest blocks as draws. Needs two replicas of two blocks.
Rhat rhat(const ReplicaSeries& replicas, const sampling::Description& description);

/// The order parameters' correlation time, in tenths of the longest replica, which is about the
/// length of a piece. It is 0 if too short to show, and unknown below 50 of the shortest blocks.
double slowness(const ReplicaSeries& replicas, const sampling::Layout& layout);

/// Pieces understate a variance by about their slowness. Below the first limit a run may stop on
/// their evidence, above the second a table warns, and the gap leaves room for its own noise.
inline constexpr double trusted_slowness = 0.2, alarming_slowness = 0.3;

/// How many independent orientations would give the least certain order parameter as precisely.
Measured effective_samples(const Average& average, const sampling::Layout& layout);

}  // namespace torsamp::statistics
