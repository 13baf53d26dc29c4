#pragma once

#include "sampling/block.hpp"
#include "sampling/frame.hpp"
#include "sampling/harmonics.hpp"

namespace torsamp::sampling {

/// Turns frames into sums.
class Accumulator {
 public:
  explicit Accumulator(const Layout& layout) : layout_(layout), harmonics_(layout.degree) {}

  /// Adds the frame to the block as its next sample.
  void add(const Frame& frame, Block& block) const;

  /// Adds the frame to a replica's blocks, opening the next one where block_end() says so.
  void add(const Frame& frame, std::vector<Block>& blocks, std::int64_t shortest) const;

 private:
  Layout layout_;
  Harmonics harmonics_;
};

}  // namespace torsamp::sampling
