// Forwards to Estimators.
#pragma once

#include "statistics/estimators/estimators.hpp"

namespace torsamp::statistics {

struct Profile {
  Vector angle;
  std::vector<Curve> curves;
};

inline Profile profile(const Selection& data, Resolution resolution) {
  const sampling::Grid grid = data.description().layout.grid.coarsened(resolution.bins);
  const Batches batches(data);
  Estimators estimators(batches, angle_space(data.description()));
  const Space& space = *estimators.space;
  return {centres(grid), estimators.curves(Coarsening(space.measure, space.finest, resolution))};
}

}  // namespace torsamp::statistics
