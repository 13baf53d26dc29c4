// An observable adds a frame to its channels. Each is a file in observables/ and a line in
// observable.cpp; docs/adding-an-observable.md shows how to write one.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "sampling/block.hpp"
#include "sampling/frame.hpp"

namespace torsamp::sampling {

struct ChannelShape {
  std::string name;                  // also that of its dataset in a result file
  std::vector<std::size_t> extents;  // the last runs fastest; none for a single number
  bool is_frame_mean = false;

  std::size_t size() const;
};

/// One frame in two views, which are the same unless the layout asks for the director's frame.
struct Sample {
  const Frame& laboratory;
  const Frame& measured;  // the axes and torques, in the frame of reference in which f is wanted
};

struct Observable {
  std::vector<ChannelShape> channels;  // none if the layout does not ask for this observable

  /// Adds the sample to the observable's own channels, which come in the order above.
  std::function<void(const Sample&, std::span<Channel>)> add;

  bool needs_positions = false;  // and forces
};

/// One number for each frame that has it. The channel holds the sum of the numbers and how many
/// there were, and `summary` prints their mean under that name.
Observable frame_mean(std::string name, std::function<std::optional<double>(const Frame&)> value);

/// The observables that the layout asks for.
std::vector<Observable> observables(const Layout& layout);

/// All their channels, and the names of those that are frame means.
std::vector<ChannelShape> channel_shapes(const Layout& layout);
std::vector<std::string> frame_means(const Layout& layout);

}  // namespace torsamp::sampling
