#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "physics/bodies/bodies.hpp"

namespace torsamp::physics {

/// Bodies sorted in space, to find those near a point in constant time. A body's place in the
/// order is its slot. The box is cut into shafts along its longest edge, and those into thin cells,
/// so that a search reads a few long runs of slots.
struct Cells {
  /// A position in units of 2^-32 edges. Differences wrap round to the nearest image by themselves.
  using Point = std::array<std::uint32_t, 3>;

  /// `range` is the usual radius of a search.
  void sort(const Bodies& bodies, double range);

  /// Lets each body stand for all of its way to its place in `to`, which is `distances` away.
  /// It keeps its cell, so searches then need a margin.
  void stretch(const Bodies& to, const double* distances);

  struct Search {
    float radius;
    double margin = 0;        // the longest way that any body stands for
    bool later_only = false;  // leave out lower slots, so that each pair is found once
  };

  /// Writes the slots of the bodies near that in `slot` to `found`, and returns their number.
  /// `found` needs room for all bodies and one more vector.
  std::size_t near(std::uint32_t slot, const Search& search, std::uint32_t* found) const;

  int dimensions = 2;
  std::array<int, 3> axes{};                     // the box's axes; shafts run along the first
  std::array<std::int64_t, 3> counts{};          // of cells along each of those
  std::array<double, 3> per_length{};            // units of a Point per unit of length
  std::array<float, 3> unit{};                   // its reciprocal
  std::vector<std::uint32_t> starts;             // first slot of each cell, and one past the last
  std::vector<std::uint32_t> slots;              // by body; the padding's is one past the last
  std::array<Aligned<std::uint32_t>, 3> points;  // by slot
  Aligned<float> slack;                          // by slot: how far a body may be from its point
};

}  // namespace torsamp::physics
