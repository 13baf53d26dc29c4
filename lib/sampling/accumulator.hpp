#pragma once

#include "sampling/observable.hpp"

namespace torsamp::sampling {

/// The one way from frames to blocks, for runs, imports and the library alike.
class Accumulator {
 public:
  explicit Accumulator(const Layout& layout) : layout_(layout), observables_(observables(layout)) {}

  /// Whether frames must come with positions and forces.
  bool needs_positions() const;

  /// Adds the frame to the block as its next sample.
  void add(const Frame& frame, Block& block) const;

  /// Adds the frame to a replica's blocks, opening the next one where block_end() says so.
  void add(const Frame& frame, std::vector<Block>& blocks, std::int64_t shortest) const;

 private:
  Layout layout_;
  std::vector<Observable> observables_;
  mutable Frame turned_;  // room for the director's frame, so a thread needs its own accumulator
};

}  // namespace torsamp::sampling
