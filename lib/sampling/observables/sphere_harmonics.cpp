// The whole sphere, up to the layout's degree: `harmonic_count` holds Σ Y(u) and `harmonic_torque`
// holds Σ t·RY(u), both indexed as in harmonics.hpp.
#include "sampling/harmonics.hpp"
#include "sampling/observable.hpp"

namespace torsamp::sampling {

Observable sphere_harmonics(const Layout& layout) {
  if (layout.degree == 0) return {};
  const auto size = static_cast<std::size_t>(harmonic_count(layout.degree));
  return {
      {{"harmonic_count", {size}}, {"harmonic_torque", {size}}},
      [harmonics = Harmonics(layout.degree)](const Sample& sample, std::span<Channel> channels) {
        const Frame& frame = sample.measured;
        for (std::size_t i = 0; i < frame.size(); ++i) {
          Vec3 torque = at(frame.internal, i);
          for (int axis = 0; axis < 3; ++axis) torque[axis] += frame.external[axis][i];
          harmonics.add(at(frame.u, i), torque, channels[0].values, channels[1].values);
        }
      }};
}

}  // namespace torsamp::sampling
