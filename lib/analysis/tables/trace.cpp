#include <algorithm>
#include <cmath>

#include "analysis/analysis.hpp"
#include "analysis/tables/tables.hpp"
#include "support/error.hpp"

namespace torsamp::analysis {
namespace {

using Traces = std::map<std::int64_t, sampling::Trace>;
using Point = sampling::TracePoint;

// Replicas have the numbers that `profile --replica` takes. Those that are still equilibrating have
// no samples, and so are no part of the dataset, but their traces show how far they have come.
Traces read_traces(const Source& source) {
  const sampling::Dataset& data = *source.data;
  std::vector<std::pair<sampling::ReplicaId, sampling::Trace>> all;
  for (std::size_t r = 0; r < data.size(); ++r) all.emplace_back(data.id(r), data.trace(r));
  if (const store::Collection* stored = source.collection()) {
    for (const store::ReplicaHeader& header : stored->headers()) {
      if (header.samples > 0 || !header.failure.empty()) continue;
      all.emplace_back(header.id,
                       sampling::trace_from(stored->state(header.id)[sampling::trace_array]));
    }
  }
  if (all.empty()) support::fail("{}", why_empty(source.collection()));
  const bool one_seed =
      std::ranges::all_of(all, [&](auto& own) { return own.first.seed == all[0].first.seed; });
  Traces traces;
  for (auto& [id, trace] : all)
    traces.emplace(one_seed ? id.index : std::ssize(traces), std::move(trace));
  return traces;
}

bool varies(const Traces& traces, double Point::*quantity) {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const auto& [replica, trace] : traces) {
    for (const Point& point : trace) {
      low = std::fmin(low, point.*quantity);
      high = std::fmax(high, point.*quantity);
    }
  }
  return high > low;
}

}  // namespace

Table trace_table(Source& source, const Request& request) {
  const double discard = request.cut().discard, start = discard > 0 ? discard : -HUGE_VAL;
  const Traces traces = read_traces(source);
  const bool has_energy = source.data->description().has_energy;
  const bool has_pressure = varies(traces, &Point::pressure);
  const bool has_density = varies(traces, &Point::density);
  Table table{{"replica", "time", "energy", "instant_order"}};
  if (has_pressure) table.columns.emplace_back("pressure");
  if (has_density) table.columns.emplace_back("density");
  for (const auto& [replica, trace] : traces) {
    for (const Point& point : trace) {
      if (point.time <= start) continue;
      auto& row = table.rows.emplace_back();
      row = {replica, point.time, has_energy ? point.energy : statistics::unknown,
             point.instant_order};
      if (has_pressure) row.emplace_back(point.pressure);
      if (has_density) row.emplace_back(point.density);
    }
  }
  if (!has_energy) table.notes.emplace_back("no energies were sampled");
  const auto lacking = std::ranges::count_if(traces, [](auto& own) { return own.second.empty(); });
  if (lacking > 0) {
    table.notes.push_back(
        fmt::format("{} of the {} replicas were stored without a trace", lacking, traces.size()));
  }
  return table;
}

}  // namespace torsamp::analysis
