#include "sampling/trace.hpp"

#include <limits>

#include "sampling/director/order_tensor.hpp"

namespace torsamp::sampling {

void append_to_trace(std::vector<double>& rows, const Frame& frame, int dimensions, double time) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  rows.insert(rows.end(), {time, frame.energy / static_cast<double>(frame.size()),
                           nematic_order(frame, dimensions), frame.pressure.value_or(none),
                           frame.density().value_or(none)});
}

Trace trace_from(const std::vector<double>& rows) {
  Trace trace;
  for (std::size_t k = 0; k + trace_columns <= rows.size(); k += trace_columns) {
    trace.push_back({rows[k], rows[k + 1], rows[k + 2], rows[k + 3], rows[k + 4]});
  }
  return trace;
}

std::int64_t next_trace_point(std::int64_t intervals) {
  constexpr std::int64_t points_per_doubling = 64;  // enough to draw the later half of any run
  std::int64_t spacing = 1;
  while (intervals / spacing >= 2 * points_per_doubling) spacing *= 2;
  return (intervals / spacing + 1) * spacing;
}

}  // namespace torsamp::sampling
