#include "statistics/delta/forecast.hpp"

#include <cmath>

namespace torsamp::statistics {
namespace {

// The fit starts at the longest length that has 32 windows, which give Δ to a quarter or better.
// But it starts at no less than about a tenth of a replica, the length before which is a twentieth.
constexpr std::size_t windows_for_fit = 32;
constexpr std::int64_t run_over_shortest_fitted = 20;

// The law is checked against the two lengths before the fit, which are at most five times shorter.
constexpr double span_of_check = 5.5;

// Δ t still rises if it has surely grown by half since then, or seems to have tripled.
constexpr double sure_rise = 1.5, gross_rise = 3;

// Δ t grows until t is long beside the correlation time, so only the longest windows are fitted.
double start_of_fit(const Selection& data) {
  const auto lengths = data.window_lengths();
  std::size_t k = lengths.size() - 1;
  for (; k > 0 && run_over_shortest_fitted * lengths[k - 1] > data.longest(); --k) {
    std::size_t count = 0;
    for (std::size_t r = 0; r < data.size(); ++r)
      count += windows(data.edges(r), lengths[k]).size();
    if (count >= windows_for_fit) break;
  }
  return data.time_of(lengths[k]);
}

// The mean of Δ t. The rows share their samples, so their errors add as if fully correlated.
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

}  // namespace

std::vector<Law> fit_laws(Estimators& estimators, const Reference& reference,
                          const std::vector<Resolution>& resolutions) {
  const Selection& data = estimators.batches.data;
  const double from = start_of_fit(data), earlier = from / span_of_check;
  auto lengths = data.window_lengths();
  std::erase_if(lengths, [&](auto length) { return data.time_of(length) <= earlier; });
  const auto measured = deltas(estimators, reference, lengths, resolutions);
  std::vector<Law> laws;
  for (const auto& name : estimators.names()) {
    for (const Resolution& resolution : resolutions) {
      auto rows = measured;
      std::erase_if(rows,
                    [&](auto& r) { return r.estimator != name || r.resolution != resolution; });
      const bool is_exact = data.description().ideal && name == "torque_internal";
      const Measured a = is_exact ? Measured{0, 0} : fit_law(rows, from, HUGE_VAL);
      const double before = fit_law(rows, earlier, from).value;
      laws.push_back({name, resolution, a, rows.front().unresolved,
                      a.value - a.se > sure_rise * before || a.value > gross_rise * before});
    }
  }
  return laws;
}

const Law* best_for_counting(const std::vector<Law>& laws, std::optional<double> target,
                             double time) {
  const Law* best = nullptr;
  double least = HUGE_VAL;
  for (const Law& law : laws) {
    if (law.estimator != "counting" || (target && law.unresolved >= *target)) continue;
    const double a = law.a.value;
    const double cost = target ? a / (*target - law.unresolved) : a / time + law.unresolved;
    if (!(cost < least)) continue;
    least = cost;
    best = &law;
  }
  return best;
}

}  // namespace torsamp::statistics
