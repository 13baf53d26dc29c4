#include "api/tables.hpp"

#include <cmath>

#include "analysis/snapshot.hpp"
#include "statistics/delta/running_error.hpp"
#include "store/completeness.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace torsamp::api {
namespace {

using analysis::Analysis;
using analysis::Table;

Table one_row(const std::vector<std::pair<std::string, analysis::Cell>>& cells) {
  Table table{.rows = {{}}};
  for (const auto& [name, cell] : cells) {
    table.columns.push_back(name);
    table.rows[0].push_back(cell);
  }
  return table;
}

Table description_table(const Analysis& result) {
  const sampling::Description& d = result.data().description();
  const store::Collection* sources = result.collection();
  const sampling::Grid& grid = d.layout.grid;
  const char* torques = d.torques == sampling::Torques::none    ? "none"
                        : d.torques == sampling::Torques::total ? "total"
                                                                : "split";
  Table table =
      one_row({{"dimensions", std::int64_t{grid.dimensions}},
               {"symmetry", std::string(name_of(grid.symmetry))},
               {"bins", std::int64_t{grid.bins}},
               {"degree", std::int64_t{d.layout.degree}},
               {"director_fold", std::int64_t{d.layout.director_fold}},
               {"layers", std::int64_t{d.layout.layers}},
               {"cages", std::int64_t{d.layout.cages}},
               {"temperature", d.temperature},
               {"boltzmann", d.boltzmann},
               {"shortest", d.interval * static_cast<double>(d.shortest)},
               {"time_unit", d.time_unit},
               {"torques", torques},
               {"ideal", std::int64_t{d.ideal}},
               {"study", d.provenance},
               {"program_version", sources != nullptr ? sources->program_version()
                                                      : std::string(support::program_version())}});
  table.warnings = sources != nullptr ? sources->warnings() : d.warnings;
  return table;
}

Table physics_table(const Analysis& result) {
  Table table{{"key", "value"}};
  for (const auto& [key, value] : result.data().description().physics) {
    table.rows.push_back({key, value});
  }
  return table;
}

Table progress_table(const Analysis& result) {
  Table table = one_row({{"sampled", static_cast<std::int64_t>(result.data().size())}});
  if (const auto* sources = result.collection()) {
    table.notes = store::shortfalls(sources->plans(), sources->headers());
  }
  return table;
}

Table running_error_table(const Analysis& result) {
  const sampling::Dataset& data = result.data();
  statistics::RunningError error(data.description());
  double time = 0;
  for (std::size_t replica = 0; replica < data.size(); ++replica) {
    time += static_cast<double>(data.samples(replica)) * data.description().interval;
    for (const auto& block : data.blocks(replica)) {
      error.update(static_cast<std::int64_t>(replica), block);
    }
  }
  const auto estimate = error.estimate();
  return one_row({{"time", time}, {"delta", estimate ? estimate->delta : NAN}});
}

analysis::Snapshot snapshot_of(const Analysis& result, const analysis::Options& options) {
  if (result.collection() == nullptr) support::refuse("a sampler keeps no positions");
  std::optional<std::int64_t> replica;
  for (const auto& [name, value] : options) {
    if (name != "replica") support::refuse("a snapshot has no option {}", support::quote(name));
    replica = support::parse_integer(value, "--replica", 0, support::max_replicas);
  }
  return analysis::snapshot(*result.collection(), replica);
}

Table snapshot_table(const analysis::Snapshot& snapshot) {
  const study::Configuration bodies = snapshot.placed();
  Table table{{"x", "y", "z", "ux", "uy", "uz"}};
  if (bodies.dimensions == 2) table.columns = {"x", "y", "phi"};
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    table.rows.emplace_back(bodies.row(k), bodies.row(k) + bodies.columns());
  }
  table.notes = snapshot.notes;
  return table;
}

Table geometry_table(const analysis::Snapshot& snapshot) {
  const int last_axis = snapshot.configuration.dimensions - 1;
  return one_row({{"box_x", snapshot.box[0]},
                  {"box_y", snapshot.box[1]},
                  {"box_z", snapshot.box[2]},
                  {"walls", std::int64_t{!snapshot.box.periodic[last_axis]}},
                  {"on_grid", std::int64_t{snapshot.is_on_grid}},
                  {"shape", snapshot.body.shape},
                  {"length", snapshot.body.length},
                  {"width", snapshot.body.width}});
}

}  // namespace

Table table_named(Analysis& result, const std::string& name, const analysis::Options& options) {
  if (name == "description") return description_table(result);
  if (name == "physics") return physics_table(result);
  if (name == "progress") return progress_table(result);
  if (name == "running-error") return running_error_table(result);
  if (name == "discard") return one_row({{"time", result.discard(options)}});
  if (name == "snapshot") return snapshot_table(snapshot_of(result, options));
  if (name == "geometry") return geometry_table(snapshot_of(result, options));
  return result.table(name, options);
}

}  // namespace torsamp::api
