// A replica's energy and order at chosen instants, from its first step, to show its equilibration.
#pragma once

#include <cstdint>
#include <vector>

#include "sampling/frame.hpp"

namespace torsamp::sampling {

/// What a frame does not tell is NaN.
struct TracePoint {
  double time;    // since sampling began, so negative during equilibration
  double energy;  // of the pairs, per particle
  double instant_order;
  double pressure;
  double density;
};

using Trace = std::vector<TracePoint>;

/// A trace is stored among a replica's arrays under this name, as rows of the five numbers.
inline constexpr const char* trace_array = "trace";
inline constexpr std::size_t trace_columns = 5;

void append_to_trace(std::vector<double>& rows, const Frame& frame, int dimensions, double time);
Trace trace_from(const std::vector<double>& rows);

/// The first count above `intervals` at which the trace has a point. Equilibration and sampling
/// each count from their own start. The spacing doubles whenever the count does, so a trace grows
/// with the logarithm of the time, and extending a study only appends to it.
std::int64_t next_trace_point(std::int64_t intervals);

}  // namespace torsamp::sampling
