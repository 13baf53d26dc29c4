// Whether the start of sampling differs from the rest, as it does after too short an equilibration.
#pragma once

#include <optional>

#include "statistics/series.hpp"

namespace torsamp::statistics {

struct Drift {
  double size = unknown;  // of the clearest difference, as a normal deviate
  std::size_t observable = 0;
  std::optional<std::int64_t> settled;  // a sample from which on there is none

  bool is_clear() const { return size > 4; }
};

/// Sets the first hundredth, tenth and half of the replicas against their last half.
Drift drift(const Series& series, const sampling::Description& description);

}  // namespace torsamp::statistics
