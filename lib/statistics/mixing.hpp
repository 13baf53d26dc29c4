// Whether the replicas are long beside the time that the system needs to forget.
#pragma once

#include "statistics/series.hpp"

namespace torsamp::statistics {

/// The order parameters that the symmetry allows, by wave number, and the energy if there is one.
std::vector<Span> watched(const sampling::Description& description);

struct Rhat {
  double value = unknown;  // the largest among the watched observables
  std::size_t observable = 0;
  bool is_high = false;  // above 1.1, and not by chance
};

/// Gelman and Rubin's ratio, with the shortest blocks as draws. Needs two replicas of two blocks.
Rhat rhat(const Series& series, const sampling::Description& description);

/// The order parameters' correlation time, in tenths of the longest replica; 0 if it is too short
/// to show. Above about 0.25, pieces are not independent. Needs 50 of the shortest blocks.
double slowness(const Series& series, const sampling::Grid& grid);

/// How many independent orientations would give the least certain order parameter as precisely.
Measured effective_samples(const Average& average, const sampling::Grid& grid);

}  // namespace torsamp::statistics
