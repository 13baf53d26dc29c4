// Position and angle together. For each layer along the box's last axis and each bin of the angle:
// `layer_count` holds the number of particles, `layer_force` the sum of their whole forces along
// that axis, and `layer_torque` the sum of their whole torques along increasing angle.
#include "sampling/angles.hpp"
#include "sampling/observable.hpp"

namespace torsamp::sampling {

Observable layer_histograms(const Layout& layout) {
  if (layout.layers == 0) return {};
  const auto add = [grid = layout.grid, layers = layout.layers](const Sample& sample,
                                                                std::span<Channel> channels) {
    const int axis = grid.dimensions - 1;
    const Frame& lab = sample.laboratory;
    const double per_edge = 1 / lab.box[axis];
    for_each_angle(sample.measured, grid, [&](std::size_t i, int bin, double inner, double outer) {
      const double height = lab.position[axis][i] * per_edge;
      const double fraction =
          lab.box.periodic[axis] ? fractional_part(height) : std::clamp(height, 0.0, 1.0);
      const std::size_t cell = bin_of(fraction, layers) * grid.bins + bin;
      channels[0].values[cell] += 1;
      channels[1].values[cell] += lab.force[axis][i];
      channels[2].values[cell] += inner + outer;
    });
  };
  const std::vector<std::size_t> cells{static_cast<std::size_t>(layout.layers),
                                       static_cast<std::size_t>(layout.grid.bins)};
  return {.channels = {{"layer_count", cells}, {"layer_force", cells}, {"layer_torque", cells}},
          .add = add,
          .needs_positions = true};
}

}  // namespace torsamp::sampling
