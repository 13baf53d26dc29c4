// Results that cannot be true, whatever the system.
#pragma once

#include <optional>

#include "statistics/diagnostics/convergence.hpp"

namespace torsamp::statistics {

/// An order parameter from torques that lies outside the range of its function.
struct OutOfRange {
  std::size_t order;  // among the scalars, that of counting
  Measured measured;
  double lowest;        // the range is from this to 1
  bool exceeds_noise;   // whether chance cannot have put it there
  bool is_meaningless;  // whether its error bar is unknown, or covers the whole range
};

struct Implausibilities {
  std::optional<OutOfRange> out_of_range;    // the one that is furthest out
  std::optional<std::size_t> without_error;  // an order parameter on which all batches agree
  bool too_precise = false;                  // clearly more effective samples than samples

  /// Whether there is a fault that no longer run will cure.
  bool is_lasting() const { return without_error || (out_of_range && out_of_range->exceeds_noise); }
};

/// `batches` hold the scalars.
Implausibilities implausibilities(const std::vector<BatchMean>& batches,
                                  const sampling::Description& description);

}  // namespace torsamp::statistics
