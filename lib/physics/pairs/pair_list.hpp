#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "physics/bodies/columns.hpp"

namespace torsamp::physics {

/// Each pair of neighbours once, arranged to fill vectors. A run is one body, its owner, with some
/// of its partners. Runs of nearly equal length form a group with one run to a lane, so an owner's
/// data and sums stay in registers. Short runs are padded with the owner itself.
class PairList {
 public:
  static constexpr std::size_t longest_run = 16;

  /// A long list does not stay in the cache, so the loop asks for it this many entries early.
  static constexpr std::size_t read_ahead = 2 * longest_run * max_lanes;

  struct Layout {
    std::size_t lanes = 1;
    std::uint32_t stride = 1;  // the list holds slots times this, which saves the loop a shift
  };

  /// Starts anew. `pairs` is a rough guess of how many will come.
  void clear(const Layout& layout, double pairs);

  /// Owners should come in spatial order.
  void add(std::uint32_t owner, std::span<const std::uint32_t> others);

  /// Call this after the last add().
  void flush();

  std::vector<std::uint32_t> owners;  // lane after lane, group after group
  std::vector<std::int32_t> lengths;  // of their runs; the first of a group is its longest
  std::span<const std::uint32_t> partners() const { return {partners_.data(), used_}; }

 private:
  struct Run {
    std::uint32_t owner, begin, length;
  };

  Layout layout_;
  std::size_t longest_ = 1, used_ = 0;
  std::vector<std::uint32_t> partners_;  // lane after lane, vector after vector
  std::vector<Run> runs_, sorted_;       // that wait for a group
  std::vector<std::uint32_t> waiting_;   // their partners
};

}  // namespace torsamp::physics
