#include "sampling/observable.hpp"

#include <numeric>
#include <utility>

// One line for each observable in observables/. `summary` prints the frame means in this order.
// clang-format off
#define TORSAMP_OBSERVABLES(ADD) \
  ADD(angle_histograms)          \
  ADD(order_parameters)          \
  ADD(sphere_harmonics)          \
  ADD(layer_histograms)          \
  ADD(pair_energy)               \
  ADD(instant_order)             \
  ADD(pressure)                  \
  ADD(density)                   \
  ADD(softened_pairs)
// clang-format on

namespace torsamp::sampling {

#define TORSAMP_DECLARE_OBSERVABLE(name) Observable name(const Layout& layout);
TORSAMP_OBSERVABLES(TORSAMP_DECLARE_OBSERVABLE)

/// All of those as one, for hard bodies, whose cages fill the channels that hold torques.
Observable cage_means(const Layout& layout, std::vector<Observable> counters);

std::vector<Observable> observables(const Layout& layout) {
#define TORSAMP_MAKE_OBSERVABLE(name) name(layout),
  std::vector<Observable> all{TORSAMP_OBSERVABLES(TORSAMP_MAKE_OBSERVABLE)};
  std::erase_if(all, [](const Observable& observable) { return observable.channels.empty(); });
  if (layout.cages) return {cage_means(layout, std::move(all))};
  return all;
}

std::size_t ChannelShape::size() const {
  return std::reduce(extents.begin(), extents.end(), std::size_t{1}, std::multiplies());
}

Observable frame_mean(std::string name, std::function<std::optional<double>(const Frame&)> value) {
  return {{{.name = std::move(name), .extents = {2}, .is_frame_mean = true}},
          [value = std::move(value)](const Sample& sample, std::span<Channel> channels) {
            if (const auto number = value(sample.laboratory)) {
              channels[0].values[0] += *number;
              channels[0].values[1] += 1;
            }
          }};
}

std::vector<ChannelShape> channel_shapes(const Layout& layout) {
  std::vector<ChannelShape> shapes;
  for (const Observable& observable : observables(layout)) {
    shapes.insert(shapes.end(), observable.channels.begin(), observable.channels.end());
  }
  return shapes;
}

std::vector<std::string> frame_means(const Layout& layout) {
  std::vector<std::string> names;
  for (const ChannelShape& shape : channel_shapes(layout)) {
    if (shape.is_frame_mean) names.push_back(shape.name);
  }
  return names;
}

}  // namespace torsamp::sampling
