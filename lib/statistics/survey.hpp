#pragma once

#include <functional>

#include "statistics/drift.hpp"
#include "statistics/mixing.hpp"
#include "statistics/plausibility.hpp"
#include "statistics/selection.hpp"
#include "statistics/temperature.hpp"

namespace torsamp::statistics {

/// The first pass over the data, which every table starts from: their sum, their diagnostics, and
/// the parts whose spread gives the error bars.
class Survey {
 public:
  explicit Survey(Selection selection);

  /// The observables of each part: replicas or, if those are too few, pieces.
  std::vector<Draw> parts() const;

  /// Reads the data again, and gives each part's sum and its share of the variance (see Spread).
  void for_each_part(const std::function<void(const sampling::Block&, double share)>& use) const;

  /// Standard errors of any function of sums that is near enough to linear, entry by entry.
  std::vector<Curve> with_errors(
      const std::function<std::vector<Curve>(const sampling::Block&)>& function) const;

  Spread spread() const { return Average(parts()).spread; }

  /// The diagnostics in plain words, and where the error bars come from.
  Remarks remarks() const;

  Selection data;
  sampling::Block total;
  Series series;
  bool by_replicas = false;  // whether the parts are replicas
  bool is_slow = false;      // whether pieces are seen to be correlated
  Rhat rhat;
  Drift drift;
  TorqueTest torque_test;
  Implausibilities implausible;
};

}  // namespace torsamp::statistics
