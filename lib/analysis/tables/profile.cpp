// The tables whose rows are angles: `profile` and `balance`.
#include <algorithm>

#include "analysis/tables/tables.hpp"
#include "statistics/estimators/sphere_grid.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

// Three counts may be expected in a bin that is found empty, at 95 % confidence (the rule of
// three). That is two error bars.
constexpr double counts_in_empty_bin = 1.5;

constexpr std::int64_t most_thetas = 2000;

sampling::Grid requested_grid(const Source& source, const Request& request) {
  const sampling::Grid& finest = source.data->description().layout.grid;
  return finest.coarsened(request.bin_count(finest).value_or(finest.bins));
}

Table angle_profile(Source& source, const Request& request, const statistics::Cut& cut) {
  const sampling::Grid grid = requested_grid(source, request);
  const auto pool = source.pool(cut);
  Table table;
  statistics::Estimators& estimators = requested_estimators(*pool, request, table);
  const statistics::Coarsening coarsen(estimators.space->measure, estimators.space->finest,
                                       {grid.bins});
  const bool is_derivative = request.has("derivative");
  auto curves = profile_curves(estimators, request, [&](const statistics::Vector& values) {
    return is_derivative ? statistics::derivative(grid, coarsen(values)) : coarsen(values);
  });
  widen_empty_bins(estimators, coarsen, is_derivative ? 1 / grid.width() : 1, "bins",
                   curves[statistics::counting], table);
  add_columns({{"angle", statistics::centres(grid)}}, table);
  add_columns(curves, table);
  return table;
}

Table sphere_profile(Source& source, const Request& request, const statistics::Cut& cut) {
  for (const char* option : {"bins", "bin-size", "derivative"}) {
    if (request.has(option)) support::refuse("--{} does not go with --sphere", option);
  }
  const auto sizes = support::split(request.text("sphere"), ",x");
  if (sizes.size() != 2) support::refuse("--sphere: give NTHETA,NPHI, such as 36,72");
  const int thetas = support::parse_integer(sizes[0], "--sphere", 1, most_thetas);
  const int phis = support::parse_integer(sizes[1], "--sphere", 1, support::max_bins / thetas);
  const statistics::SphereGrid grid(source.data->description().layout.degree, thetas, phis);
  const auto pool = source.pool(cut);
  Table table;
  auto curves = requested_estimators(*pool, request, table).curves(std::cref(grid));
  for (statistics::Curve& curve : curves) {
    if (request.has("non-negative") || curve.name == "spectral") {
      curve.value = statistics::non_negative(curve.value, grid.measure);
    }
  }
  add_columns({{"theta", grid.theta}, {"phi", grid.phi}}, table);
  add_columns(curves, table);
  return table;
}

}  // namespace

statistics::Estimators& requested_estimators(Pool& pool, const Request& request, Table& table) {
  return described_estimators(pool, request.domain(pool.description()), request.has("symmetrize"),
                              table);
}

std::vector<statistics::Curve> profile_curves(
    statistics::Estimators& estimators, const Request& request,
    const std::function<statistics::Vector(const statistics::Vector&)>& read) {
  auto curves = estimators.curves(read);
  const statistics::Estimates& pooled = estimators.pooled;
  for (std::size_t e = 0; e < estimators.space->names.size() && request.has("non-negative"); ++e) {
    curves[e].value = read(estimators.space->nearest_distribution(pooled.values[e], pooled));
  }
  return curves;
}

// All batches agree on an empty bin, so their spread is zero, but that does not make it certain.
void widen_empty_bins(const statistics::Estimators& estimators,
                      const statistics::Coarsening& coarsen, double factor, const char* parts,
                      statistics::Curve& counted, Table& table) {
  const statistics::Space& space = *estimators.space;
  const auto empty =
      std::ranges::count(coarsen(estimators.pooled.values[statistics::counting]), 0.0);
  if (empty == 0) return;
  const double per_count =
      factor * statistics::sum_of_products(space.uniform, space.measure) / estimators.pooled.weight;
  for (std::size_t k = 0; k < counted.se.size(); ++k) {
    if (counted.se[k] == 0) counted.se[k] = counts_in_empty_bin * per_count / coarsen.measure()[k];
  }
  table.notes.push_back(fmt::format(
      "{} of the {} {} are empty; counting's error there is that of one and a half samples", empty,
      counted.se.size(), parts));
}

void add_columns(const std::vector<statistics::Curve>& curves, Table& table) {
  for (const auto& [name, value, se] : curves) {
    table.columns.push_back(name);
    if (!se.empty()) table.columns.push_back(name + "_se");
    table.rows.resize(value.size());
    for (std::size_t k = 0; k < value.size(); ++k) {
      table.rows[k].emplace_back(value[k]);
      if (!se.empty()) table.rows[k].emplace_back(se[k]);
    }
  }
}

Table profile_table(Source& source, const Request& request) {
  statistics::Cut cut = request.cut();
  cut.time = request.positive("time");
  if (request.has("replica")) {
    cut.replica =
        support::parse_integer(request.text("replica"), "--replica", 0, support::max_replicas);
  }
  const Domain domain = request.domain(source.data->description());
  if (domain == Domain::joint) return joint_profile(source, request, cut);
  return (domain == Domain::sphere ? sphere_profile : angle_profile)(source, request, cut);
}

Table balance_table(Source& source, const Request& request) {
  const sampling::Torques torques = source.data->description().torques;
  if (torques == sampling::Torques::none) {
    support::refuse("no torques were sampled, so there is no balance to show");
  }
  const sampling::Grid grid = requested_grid(source, request);
  const auto pool = source.pool(request.cut());
  Table table;
  remark_on_data(*pool, table);
  if (source.data->description().layout.cages) {
    table.notes.emplace_back("`internal` is the contact torque, from the ends of the cages");
  }
  if (torques == sampling::Torques::total) {
    table.notes.emplace_back(
        "the torques came in one piece, so `internal` holds them all and `external` is left out");
  }
  add_columns({{"angle", statistics::centres(grid)}}, table);
  add_columns(torque_densities(pool->batches, grid), table);
  return table;
}

}  // namespace torsamp::analysis
