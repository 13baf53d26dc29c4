// The block is the one currency between simulation, storage and statistics.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sampling/layout.hpp"

namespace torsamp::sampling {

/// Sums under a name. The file in observables/ that declares the channel says what they mean.
struct Channel {
  std::string name;
  std::vector<double> values;

  bool operator==(const Channel&) const = default;
};

/// Sums over all particles in the samples [begin, end) of one replica. Blocks add.
struct Block {
  std::int64_t begin = 0, end = 0;  // in samples since sampling began; of a sum, the span covered
  std::int64_t samples = 0;         // frames added
  double orientations = 0;          // particles over all frames
  std::vector<Channel> channels;    // those of the layout's observables, in their order

  Block() = default;

  /// An empty block that starts at the given sample.
  explicit Block(const Layout& layout, std::int64_t first_sample = 0);

  /// The values of a channel, which the layout must have.
  const std::vector<double>& operator[](std::string_view channel) const;
  std::vector<double>& operator[](std::string_view channel);

  /// The layouts must match.
  Block& operator+=(const Block& other);

  bool operator==(const Block&) const = default;
};

/// Bytes of data in one block.
double block_bytes(const Layout& layout);

/// The end of the block that holds the given sample. In units of `shortest` samples, blocks end at
/// 1, 2, ... 10, 20, ... 100, 200, ..., so their number grows with the logarithm of the time.
std::int64_t block_end(std::int64_t sample, std::int64_t shortest);

}  // namespace torsamp::sampling
