// Ways to cut a replica's blocks into stretches of time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sampling/block.hpp"

namespace torsamp::statistics {

/// The indices [first, last).
struct Span {
  std::size_t first = 0, last = 0;

  std::size_t size() const { return last - first; }
};

/// The samples at which a replica's blocks begin, and then the one at which the last ends.
using Edges = std::vector<std::int64_t>;

Edges edges_of(const std::vector<sampling::Block>& blocks);

inline std::int64_t length_of(const Edges& edges) { return edges.back() - edges.front(); }

/// Disjoint runs of blocks that have just that length.
std::vector<Span> windows(const Edges& edges, std::int64_t length);

/// All the blocks, in runs of at least a twelfth of `longest`, the length of the longest replica.
/// That one gives five to twelve pieces, if it has as many blocks.
std::vector<Span> pieces(const Edges& edges, std::int64_t longest);

sampling::Block sum_over(const std::vector<sampling::Block>& blocks, Span span);

}  // namespace torsamp::statistics
