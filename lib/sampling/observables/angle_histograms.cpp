// For each bin of the finest grid: `count` holds the number of particles, and `internal` and
// `external` the sums of their torques along increasing angle.
#include "sampling/angles.hpp"
#include "sampling/observable.hpp"

namespace torsamp::sampling {

Observable angle_histograms(const Layout& layout) {
  const auto bins = static_cast<std::size_t>(layout.grid.bins);
  const auto add = [grid = layout.grid](const Sample& sample, std::span<Channel> channels) {
    for_each_angle(sample.measured, grid,
                   [&](std::size_t, int bin, double internal, double external) {
                     channels[0].values[bin] += 1;
                     channels[1].values[bin] += internal;
                     channels[2].values[bin] += external;
                   });
  };
  return {{{"count", {bins}}, {"internal", {bins}}, {"external", {bins}}}, add};
}

}  // namespace torsamp::sampling
