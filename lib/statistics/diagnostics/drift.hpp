// Whether the start of sampling differs from the rest, as it does after too short an equilibration.
#pragma once

#include <optional>

#include "statistics/diagnostics/convergence.hpp"
#include "statistics/uncertainty/batches.hpp"

namespace torsamp::statistics {

/// A few dozen differences are tested. One of them passes four standard deviations by chance in a
/// few runs of a thousand. A cure must bring them all well below that, to where most sound runs
/// are.
inline constexpr double clear_drift = 4, cured_drift = 2.5;

struct Drift {
  double size = unknown;  // of the clearest difference, as a normal deviate
  std::string quantity;
  std::optional<std::int64_t> settled;  // a sample from which on there is none

  bool is_clear() const { return size > clear_drift; }
};

/// Geweke's test: sets the first hundredth, tenth and half of the replicas against their last half.
/// A transient that is clear in the traces counts too.
Drift drift(const Batches& batches);

}  // namespace torsamp::statistics
