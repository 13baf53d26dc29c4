// The tables of Δ: `error` and `plan`.
#include "support/error.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/reference_choice.hpp"
#include "analysis/tables/tables.hpp"
#include "statistics/delta/forecast.hpp"
#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

using statistics::Resolution;
using statistics::unknown;

std::vector<Resolution> resolutions(const std::vector<int>& counts, const ReferenceChoice& choice) {
  std::set<Resolution> found;
  for (const int bins : counts) found.insert(choice.resolution(bins));
  if (found.empty()) found.insert({choice.common_grid().bins});
  return {found.begin(), found.end()};
}

std::vector<Resolution> requested_resolutions(const sampling::Description& description,
                                              const Request& request,
                                              const ReferenceChoice& choice) {
  if (request.has("sphere")) {
    if (request.has("bins") || request.has("bin-size")) {
      support::refuse("--sphere has no bins: its delta is over all the sampled harmonics");
    }
    return {statistics::sphere_space(description)->finest};
  }
  const bool all = support::lower(request.text("bins")) == "all" && !request.has("bin-size");
  return resolutions(
      all ? choice.common_grid().divisors() : request.bin_counts(description.layout.grid), choice);
}

std::vector<std::int64_t> requested_lengths(const statistics::Selection& data,
                                            const Request& request) {
  std::set<std::int64_t> lengths;
  for (const auto& text : request.list("time")) {
    lengths.insert(data.window_length(support::parse_number(text, "--time")));
  }
  return lengths.empty() ? data.window_lengths() : std::vector(lengths.begin(), lengths.end());
}

void explain_gaps(const std::vector<statistics::Delta>& rows, Table& table) {
  const auto blank = std::ranges::count_if(rows, [](auto& r) { return std::isnan(r.delta.value); });
  if (blank > 0) {
    table.notes.push_back(fmt::format(
        "delta cannot be told in {} of {} rows: too little of the reference is left beside the "
        "window, or its noise is larger; use more replicas, or a better reference",
        blank, rows.size()));
  }
  if (std::ranges::count_if(rows, [](auto& row) { return std::isnan(row.delta.se); }) > blank) {
    table.notes.emplace_back("delta_se is missing where there are not two independent windows");
  }
}

void explain_laws(const std::vector<statistics::Law>& laws, Table& table) {
  std::vector<std::string> lawless, too_early;
  for (const statistics::Law& law : laws) {
    if (std::isnan(law.a.value)) lawless.push_back(law.estimator);
    if (law.is_rising) too_early.push_back(law.estimator);
  }
  if (!lawless.empty()) {
    table.notes.push_back(
        fmt::format("there is no law for {}: the reference is too noisy to tell delta",
                    support::join(lawless, ", ")));
  }
  if (!too_early.empty()) {
    table.warnings.push_back(fmt::format(
        "delta does not yet fall as 1/t for {}, so the forecast is too hopeful; use a longer pilot",
        support::join(too_early, ", ")));
  }
}

}  // namespace

Table error_table(Source& source, const Request& request) {
  const sampling::Description& description = source.data->description();
  const Domain domain = request.has("sphere") ? Domain::sphere : Domain::angle;
  const ReferenceChoice choice(source, request, domain);
  const auto levels = requested_resolutions(description, request, choice);
  const statistics::Cut cut = request.cut();
  const auto lengths = requested_lengths(statistics::Selection(*source.data, cut), request);
  const auto pool = source.pool(cut);
  Table table{
      {"estimator", "time", "bins", "bin_size", "delta", "delta_se", "delta_resolved", "windows"}};
  remark_on_estimators(*pool, domain, table);
  const auto rows =
      deltas(pool->estimators(domain), choice.make(*pool, levels, table), lengths, levels);
  const double range = domain == Domain::sphere ? unknown : description.layout.grid.range();
  for (const auto& [name, time, level, delta, unresolved, windows] : rows) {
    table.rows.push_back({name, time, std::int64_t{level.bins}, range / level.bins, delta.value,
                          delta.se, delta.value + unresolved, windows});
  }
  explain_gaps(rows, table);
  return table;
}

Table plan_table(Source& source, const Request& request) {
  const sampling::Grid& finest = source.data->description().layout.grid;
  const auto target = request.positive("target-error");
  const ReferenceChoice choice(source, request, Domain::angle);
  const Resolution chosen =
      choice.resolution(request.bin_count(finest).value_or(choice.common_grid().bins));
  const auto levels = resolutions(choice.common_grid().divisors(), choice);
  const auto pool = source.pool(request.cut());
  const statistics::Selection& data = pool->batches.data;
  Table table{{"estimator", "bins", "a", "a_se", "gain", "time", "core_hours", "best_bins",
               "best_bin_size", "best_time"}};
  remark_on_estimators(*pool, Domain::angle, table);
  const auto all =
      fit_laws(pool->estimators(Domain::angle), choice.make(*pool, levels, table), levels);
  auto laws = all;
  std::erase_if(laws, [&](const statistics::Law& law) { return law.resolution != chosen; });

  const double pilot = data.time_of(data.samples());
  const double hours_per_time = data.cost() / data.description().interval / 3600;
  for (const statistics::Law& law : laws) {
    const double a = law.a.value, time = a / target.value_or(unknown);
    const auto* best = table.rows.empty() ? best_for_counting(all, target, pilot) : nullptr;
    double best_bins = unknown, best_time = unknown;
    if (best != nullptr) {
      best_bins = best->resolution.bins;
      best_time = target ? best->a.value / (*target - best->unresolved) : pilot;
    }
    table.rows.push_back({law.estimator, std::int64_t{chosen.bins}, a, law.a.se,
                          a > 0 ? laws[0].a.value / a : unknown, time, time * hours_per_time,
                          best_bins, finest.range() / best_bins, best_time});
  }
  explain_laws(laws, table);
  if (target && std::isnan(hours_per_time)) {
    table.notes.emplace_back("the data's processor time is unknown, and so is core_hours");
  }
  return table;
}

}  // namespace torsamp::analysis
