// Each frame's nematic order about its own director, which does not fade as the director wanders.
#include "sampling/director/order_tensor.hpp"
#include "sampling/observable.hpp"

namespace torsamp::sampling {

Observable instant_order(const Layout& layout) {
  return frame_mean("instant_order", [dimensions = layout.grid.dimensions](const Frame& frame) {
    return nematic_order(frame, dimensions);
  });
}

}  // namespace torsamp::sampling
