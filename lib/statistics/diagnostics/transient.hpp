// Looks for a transient in the replicas' traces. Blocks are too coarse for one that ends at another
// time in each replica, as the ordering of a nematic does.
#pragma once

#include "statistics/samples/selection.hpp"

namespace torsamp::statistics {

struct Transient {
  double size = 0;  // as a normal deviate
  std::string quantity;
};

/// The clearest difference between the points just after the time `start` and the later half of
/// the traces. A single replica counts only if it lies `margin` times as far out as any late point.
Transient clearest_transient(const std::vector<sampling::Trace>& traces, double start,
                             double margin);

}  // namespace torsamp::statistics
