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

std::vector<Resolution> requested_resolutions(const sampling::Description& description,
                                              const Request& request,
                                              const ReferenceChoice& choice) {
  if (request.has("sphere")) {
    if (request.has("bins") || request.has("bin-size")) {
      support::refuse("--sphere has no bins: its delta is over all the sampled harmonics");
    }
    return {statistics::sphere_space(description)->finest};
  }
  const std::string listed = request.text(request.has("joint") ? "joint" : "bins");
  if (support::lower(listed) == "all" && !request.has("bin-size")) return choice.common_grids();
  std::set<Resolution> found;
  if (request.has("joint")) {
    for (const Resolution grid : request.joint_grids(description.layout))
      found.insert(choice.checked(grid));
  }
  for (const int bins : request.bin_counts(description.layout.grid))
    found.insert(choice.checked({bins}));
  if (found.empty()) found.insert(choice.common_grids().back());
  return {found.begin(), found.end()};
}

// The joint tables say how many layers a row has, and how thick they are, in two further columns.
void add_layer_columns(const std::string& prefix, const statistics::Vector& layers,
                       const sampling::Description& description, Table& table) {
  const double edge = description.box[description.layout.grid.dimensions - 1];
  statistics::Vector sizes;
  for (const double count : layers) sizes.push_back(edge / count);
  add_columns({{prefix + "layers", layers}, {prefix + "layer_size", sizes}}, table);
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
  const Domain domain = request.domain(description);
  const ReferenceChoice choice(source, request, domain);
  const auto levels = requested_resolutions(description, request, choice);
  const statistics::Cut cut = request.cut();
  const auto lengths = requested_lengths(statistics::Selection(*source.data, cut), request);
  const auto pool = source.pool(cut);
  Table table{
      {"estimator", "time", "bins", "bin_size", "delta", "delta_se", "delta_resolved", "windows"}};
  statistics::Estimators& estimators = requested_estimators(*pool, request, table);
  const auto rows =
      deltas(estimators, choice.make(*pool, estimators, levels, table), lengths, levels);
  const double range = domain == Domain::sphere ? unknown : description.layout.grid.range();
  statistics::Vector layers;
  for (const auto& [name, time, level, delta, unresolved, windows] : rows) {
    table.rows.push_back({name, time, std::int64_t{level.bins}, range / level.bins, delta.value,
                          delta.se, delta.value + unresolved, windows});
    layers.push_back(level.layers);
  }
  if (domain == Domain::joint) add_layer_columns("", layers, description, table);
  explain_gaps(rows, table);
  return table;
}

Table plan_table(Source& source, const Request& request) {
  const sampling::Description& description = source.data->description();
  const sampling::Grid& finest = description.layout.grid;
  const Domain domain = request.domain(description);
  const auto target = request.positive("target-error");
  const ReferenceChoice choice(source, request, domain);
  const auto levels = choice.common_grids();
  const Resolution chosen = choice.checked(
      domain == Domain::joint ? request.joint_grid(description.layout)
                              : Resolution{request.bin_count(finest).value_or(levels.back().bins)});
  const auto pool = source.pool(request.cut());
  const statistics::Selection& data = pool->batches.data;
  Table table{{"estimator", "bins", "a", "a_se", "gain", "time", "core_hours", "best_bins",
               "best_bin_size", "best_time"}};
  statistics::Estimators& estimators = requested_estimators(*pool, request, table);
  const auto all = fit_laws(estimators, choice.make(*pool, estimators, levels, table), levels);
  auto laws = all;
  std::erase_if(laws, [&](const statistics::Law& law) { return law.resolution != chosen; });

  const double pilot = data.time_of(data.samples());
  const double hours_per_time = data.cost() / data.description().interval / 3600;
  statistics::Vector best_layers;
  for (const statistics::Law& law : laws) {
    const double a = law.a.value, time = a / target.value_or(unknown);
    const auto* best = table.rows.empty() ? best_for_counting(all, target, pilot) : nullptr;
    best_layers.push_back(best != nullptr ? best->resolution.layers : unknown);
    double best_bins = unknown, best_time = unknown;
    if (best != nullptr) {
      best_bins = best->resolution.bins;
      best_time = target ? best->a.value / (*target - best->unresolved) : pilot;
    }
    table.rows.push_back({law.estimator, std::int64_t{chosen.bins}, a, law.a.se,
                          a > 0 ? laws[0].a.value / a : unknown, time, time * hours_per_time,
                          best_bins, finest.range() / best_bins, best_time});
  }
  if (domain == Domain::joint) {
    add_layer_columns("", statistics::Vector(laws.size(), chosen.layers), description, table);
    add_layer_columns("best_", best_layers, description, table);
  } else if (description.layout.layers > 0 && target) {
    table.notes.push_back(
        fmt::format("this is the error of f, but with layers `run --target-error` follows that of "
                    "force_torque; "
                    "to plan for that, add --joint {},{}",
                    description.layout.layers, finest.bins));
  }
  explain_laws(laws, table);
  if (target && std::isnan(hours_per_time)) {
    table.notes.emplace_back("the data's processor time is unknown, and so is core_hours");
  }
  return table;
}

}  // namespace torsamp::analysis
