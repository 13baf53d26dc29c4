#pragma once

#include "statistics/selection.hpp"

namespace torsamp::statistics {

struct Quantity {
  std::string name;
  Measured measured;
};

struct Summary {
  std::vector<Quantity> rows;
  Remarks remarks;
};

/// The size of the data, the energy, the order parameters and the diagnostics.
Summary summary(const Selection& data);

}  // namespace torsamp::statistics
