#include "statistics/samples/timeline.hpp"

#include <algorithm>

namespace torsamp::statistics {

Edges edges_of(const std::vector<sampling::Block>& blocks) {
  Edges edges{blocks.front().begin};
  for (const auto& block : blocks) edges.push_back(block.end);
  return edges;
}

std::vector<Span> windows(const Edges& edges, std::int64_t length) {
  std::vector<Span> found;
  for (std::size_t first = 0; first + 1 < edges.size();) {
    const std::size_t last = std::ranges::lower_bound(edges, edges[first] + length) - edges.begin();
    const bool fits = last < edges.size() && edges[last] == edges[first] + length;
    if (fits) found.push_back({first, last});
    first = fits ? last : first + 1;
  }
  return found;
}

std::vector<Span> pieces(const Edges& edges, std::int64_t longest) {
  std::vector<Span> found;
  const std::size_t blocks = edges.size() - 1;
  for (std::size_t first = 0, last = 1; last <= blocks; ++last) {
    if (most_pieces * (edges[last] - edges[first]) < longest) continue;
    found.push_back({first, last});
    first = last;
  }
  if (found.empty()) found.emplace_back();
  found.back().last = blocks;
  return found;
}

std::vector<sampling::Block> joined_within_windows(std::vector<sampling::Block> blocks,
                                                   const std::vector<std::int64_t>& lengths) {
  const Edges edges = edges_of(blocks);
  std::vector<bool> is_needed(edges.size());
  for (const auto length : lengths) {
    for (const auto [first, last] : windows(edges, length))
      is_needed[first] = is_needed[last] = true;
  }
  std::vector<sampling::Block> joined;
  for (std::size_t k = 0; k < blocks.size(); ++k) {
    if (k == 0 || is_needed[k]) {
      joined.push_back(std::move(blocks[k]));
    } else {
      joined.back() += blocks[k];
    }
  }
  return joined;
}

sampling::Block sum_over(const std::vector<sampling::Block>& blocks, Span span) {
  sampling::Block sum = blocks[span.first];
  for (std::size_t k = span.first + 1; k < span.last; ++k) sum += blocks[k];
  return sum;
}

}  // namespace torsamp::statistics
