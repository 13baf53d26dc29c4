// Ways to cut a replica's blocks into stretches of time.
#pragma once

#include "sampling/block.hpp"
#include "statistics/numerics/numbers.hpp"

namespace torsamp::statistics {

/// The samples at which a replica's blocks begin, and then the one at which the last ends.
using Edges = std::vector<std::int64_t>;

Edges edges_of(const std::vector<sampling::Block>& blocks);

inline std::int64_t length_of(const Edges& edges) { return edges.back() - edges.front(); }

/// Disjoint runs of blocks that have just that length.
std::vector<Span> windows(const Edges& edges, std::int64_t length);

/// Pieces are as long as they can be while they still show a variance: blocks grow by decades, so
/// at most twelve pieces means at least five.
inline constexpr std::int64_t most_pieces = 12;

/// All the blocks, in runs of at least that part of `longest`, the length of the longest replica.
std::vector<Span> pieces(const Edges& edges, std::int64_t longest);

/// The same samples in as few blocks as leave every window of those lengths as it is.
std::vector<sampling::Block> joined_within_windows(std::vector<sampling::Block> blocks,
                                                   const std::vector<std::int64_t>& lengths);

sampling::Block sum_over(const std::vector<sampling::Block>& blocks, Span span);

}  // namespace torsamp::statistics
