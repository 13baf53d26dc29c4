#pragma once

#include <cstdint>
#include <limits>

namespace torsamp::ensemble {

/// Replicas first to last, both included. By default it is every replica that there may be.
struct Range {
  std::int64_t first = 0, last = std::numeric_limits<std::int64_t>::max();

  bool contains(std::int64_t index) const { return index >= first && index <= last; }
  bool is_bounded() const { return last < Range{}.last; }

  /// The range must be bounded.
  std::int64_t size() const { return last - first + 1; }
};

}  // namespace torsamp::ensemble
