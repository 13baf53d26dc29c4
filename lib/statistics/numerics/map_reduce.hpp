#pragma once

#include <cstddef>

namespace torsamp::statistics {

/// Calls reduce(k, map(k)) for each k below `count`. The calls of `reduce` come in the order of k,
/// so that sums are always rounded alike. `map` must change nothing that its other calls use.
template <class Map, class Reduce>
void map_reduce(std::size_t count, const Map& map, const Reduce& reduce) {
  for (std::size_t k = 0; k < count; ++k) reduce(k, map(k));
}

}  // namespace torsamp::statistics
