#include "statistics/plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::statistics {
namespace {

// Δ t grows until t is long beside the correlation time, so only the longest windows are fitted.
// They share their samples, so their errors are averaged as if fully correlated.
Measured fit_law(const std::vector<Delta>& rows, double from, double below) {
  double sum = 0, windows = 0, se = 0, windows_with_se = 0;
  for (const Delta& row : rows) {
    if (row.time < from || row.time >= below || std::isnan(row.delta.value)) continue;
    const auto weight = static_cast<double>(row.windows);
    sum += weight * row.time * row.delta.value;
    windows += weight;
    if (std::isnan(row.delta.se)) continue;
    se += weight * row.time * row.delta.se;
    windows_with_se += weight;
  }
  return {sum / windows, se / windows_with_se};
}

// The longest time with 32 windows, but no less than about a tenth of the longest replica.
double start_of_fit(const Selection& data) {
  const auto lengths = data.window_lengths();
  std::size_t k = lengths.size() - 1;
  for (; k > 0 && 20 * lengths[k - 1] > data.longest(); --k) {
    std::size_t count = 0;
    for (std::size_t r = 0; r < data.size(); ++r)
      count += windows(data.edges(r), lengths[k]).size();
    if (count >= 32) break;
  }
  return data.time_of(lengths[k]);
}

using ByBins = std::map<int, std::vector<Delta>>;

void choose_bins(const ByBins& by_bins, double from, double pilot, std::optional<double> target,
                 Forecast& forecast) {
  double least = HUGE_VAL;
  for (const auto& [bins, rows] : by_bins) {
    const double a = fit_law(rows, from, HUGE_VAL).value, floor = rows.front().unresolved;
    if (target && floor >= *target) continue;
    const double cost = target ? a / (*target - floor) : a / pilot + floor;
    if (!(cost < least)) continue;
    least = cost;
    forecast.best_bins = bins;
    forecast.best_bin_size = rows.front().bin_size;
    forecast.best_time = target ? cost : pilot;
  }
}

}  // namespace

Plan plan(const Selection& data, const ReferenceChoice& reference, std::optional<int> bins,
          std::optional<double> target) {
  if (bins) data.description().layout.grid.coarsened(*bins);
  const double from = start_of_fit(data), earlier = from / 5.5;
  DeltaOptions options{reference, {}, {}, true};
  for (const auto length : data.window_lengths()) {
    if (data.time_of(length) > earlier) options.times.push_back(data.time_of(length));
  }
  const Deltas measured = deltas(data, options);
  std::vector<std::pair<std::string, ByBins>> sorted;
  for (const Delta& row : measured.rows) {
    if (sorted.empty() || sorted.back().first != row.estimator)
      sorted.push_back({row.estimator, {}});
    sorted.back().second[row.bins].push_back(row);
  }
  const int chosen = bins.value_or(sorted[0].second.rbegin()->first);
  if (!sorted[0].second.contains(chosen)) {
    support::refuse("bins: {} does not divide the reference's bins", chosen);
  }

  Plan found{{}, measured.remarks};
  std::erase_if(found.remarks.notes, [](auto& note) { return note.starts_with("delta"); });
  const double hours_per_time = data.cost() / data.description().interval / 3600;
  std::vector<std::string> lawless, too_early;
  for (const auto& [name, by_bins] : sorted) {
    const bool is_exact = data.description().ideal && name == "torque_internal";
    const Measured a = is_exact ? Measured{0, 0} : fit_law(by_bins.at(chosen), from, HUGE_VAL);
    const Measured before = fit_law(by_bins.at(chosen), earlier, from);
    Forecast& row = found.rows.emplace_back(Forecast{name, chosen, a});
    if (a.value > 0) row.gain = found.rows[0].a.value / a.value;
    row.time = a.value / target.value_or(unknown);
    row.core_hours = row.time * hours_per_time;
    if (found.rows.size() == 1) {
      choose_bins(by_bins, from, data.time_of(data.samples()), target, row);
    }
    const bool rising = a.value - a.se > 1.5 * before.value || a.value > 3 * before.value;
    if (std::isnan(a.value)) lawless.push_back(name);
    if (rising) too_early.push_back(name);
  }
  if (!lawless.empty()) {
    found.remarks.notes.push_back(
        fmt::format("there is no law for {}: the reference is too noisy to tell delta",
                    support::join(lawless, ", ")));
  }
  if (!too_early.empty()) {
    found.remarks.warnings.push_back(fmt::format(
        "delta does not yet fall as 1/t for {}, so the forecast is too hopeful; use a longer pilot",
        support::join(too_early, ", ")));
  }
  if (target && std::isnan(hours_per_time)) {
    found.remarks.notes.emplace_back("the data's processor time is unknown, and so is core_hours");
  }
  return found;
}

}  // namespace torsamp::statistics
