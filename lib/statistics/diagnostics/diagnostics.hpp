#pragma once

#include "statistics/diagnostics/drift.hpp"
#include "statistics/diagnostics/plausibility.hpp"
#include "statistics/diagnostics/torque_balance.hpp"

namespace torsamp::statistics {

/// The nematic order of single frames, and that of all frames together.
struct Wandering {
  double instant_order, mean_order;
};

/// Those two, if the director moves enough to smear f in the laboratory's frame.
std::optional<Wandering> wandering_director(const Batches& batches);

/// An order of all frames together that nothing in the field or the walls can account for.
struct UnpinnedOrder {
  int wave;  // 1 for polar order, 2 for nematic, and in a plane 4 for tetratic
  double order;
};

/// The largest such order in the laboratory's frame, if it is large and beyond its error bar. The
/// field of an import is not known, and counts as none.
std::optional<UnpinnedOrder> unpinned_order(const Batches& batches);

/// The outcome of the tests that every table reports.
struct Diagnostics {
  Diagnostics(const Batches& batches, const Space& angle);

  bool is_slow;  // whether pieces are seen to be correlated
  Rhat rhat;
  Drift drift;
  Implausibilities implausible;
  std::optional<Wandering> wandering;
  std::optional<UnpinnedOrder> unpinned;
  BalanceTest balance, force_balance;
};

/// The fraction of f on the sphere that the harmonics beyond the sampled degree would add, as a
/// root mean square. It is 0 if they matter less than the noise does.
double truncation_error(const Batches& batches, const Space& angle);

}  // namespace torsamp::statistics
