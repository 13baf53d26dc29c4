// What a pilot run says about a longer one.
#pragma once

#include "statistics/delta.hpp"

namespace torsamp::statistics {

struct Forecast {
  std::string estimator;
  int bins;
  Measured a;                   // of the law Δ = A / t
  double gain = unknown;        // counting's A over this one
  double time = unknown;        // of all replicas together, for the target
  double core_hours = unknown;  // for that time
  // For counting: the bins with which the resolved Δ reaches the target soonest, and when. Without
  // a target, those at which it is least for the pilot.
  double best_bins = unknown, best_bin_size = unknown, best_time = unknown;
};

struct Plan {
  std::vector<Forecast> rows;
  Remarks remarks;
};

Plan plan(const Selection& data, const ReferenceChoice& reference, std::optional<int> bins,
          std::optional<double> target);

}  // namespace torsamp::statistics
