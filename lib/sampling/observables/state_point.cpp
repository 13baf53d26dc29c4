// The pressure and the number density, of the frames that have them.
#include "sampling/observable.hpp"

namespace torsamp::sampling {

Observable pressure(const Layout& /*layout*/) {
  return frame_mean("pressure", [](const Frame& frame) { return frame.pressure; });
}

Observable density(const Layout& /*layout*/) {
  return frame_mean("density", [](const Frame& frame) { return frame.density(); });
}

}  // namespace torsamp::sampling
