#pragma once

#include "statistics/spread.hpp"
#include "statistics/summary.hpp"

namespace torsamp::statistics {

/// Adds Q = ⟨(3uu - 1) / 2⟩, its main eigenvalue and axis, and its biaxiality. `parts` hold the
/// observables.
void add_order_tensor(const std::vector<Draw>& parts, bool has_torques, Summary& summary);

}  // namespace torsamp::statistics
