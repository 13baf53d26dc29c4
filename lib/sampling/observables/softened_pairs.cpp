// The number of pairs, for each particle, whose energy is above `dynamics.soft-core`. Only for
// those does the simulated model differ from the stated one.
#include "sampling/observable.hpp"

namespace torsamp::sampling {

Observable softened_pairs(const Layout& /*layout*/) {
  return frame_mean("softened_pairs", [](const Frame& frame) { return frame.softened_pairs; });
}

}  // namespace torsamp::sampling
