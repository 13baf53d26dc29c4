#include <fmt/core.h>

#include <cmath>

#include "analysis/tables/tables.hpp"
#include "statistics/estimators/order_tensor.hpp"

namespace torsamp::analysis {
namespace {

using statistics::Average;
using statistics::Measured;

// Fewer independent orientations give an order parameter to no better than about 0.05.
constexpr double few_effective_samples = 100;

// Noise alone gives a biaxiality of one or two of its standard errors.
constexpr double clear_biaxiality = 3;

void add_row(const std::string& name, const Measured& measured, Table& table) {
  table.rows.push_back({name, measured.value, measured.se});
}

// In three dimensions the row p1 is always there, since scripts may look for it.
void add_orders(const sampling::Layout& layout, const Average& average, std::size_t first,
                const char* suffix, Table& table) {
  for (const auto& [wave, span, is_symmetric] : statistics::orders(layout)) {
    for (auto k = span.first; k < span.last && (is_symmetric || layout.grid.dimensions == 3); ++k) {
      add_row(statistics::scalar_name(layout, k) + suffix,
              is_symmetric ? average[first + k] : Measured{}, table);
    }
  }
}

void add_order_tensor(const std::vector<statistics::BatchMean>& batches, bool has_torques,
                      Table& table) {
  using statistics::biaxiality, statistics::tensor_names;
  const auto counted = order_tensor(batches, statistics::tensor_by_counting);
  for (std::size_t k = 0; k < counted.size(); ++k) add_row(tensor_names[k], counted[k], table);
  if (counted[biaxiality].value < clear_biaxiality * counted[biaxiality].se) {
    table.notes.emplace_back(
        "the biaxiality cannot be told from zero: noise alone always makes it positive");
  }
  const auto from_torque = order_tensor(batches, statistics::tensor_by_torque);
  for (std::size_t k = 0; k < statistics::director && has_torques; ++k) {
    add_row(std::string(tensor_names[k]) + "_torque", from_torque[k], table);
  }
}

void add_temperature(const std::string& name, const statistics::BalanceTest& test, double boltzmann,
                     Table& table) {
  const auto [value, se] = test.temperature;
  add_row(name, test.temperature, table);
  if (boltzmann > 0) add_row(name + "_kelvin", {value / boltzmann, se / boltzmann}, table);
  if (value <= 0 && !test.wrong_temperature) {
    table.notes.push_back(name + " is negative, which cannot be true; the cause is noise");
  }
}

void add_diagnostics(const Pool& pool, const Average& average, Table& table) {
  const statistics::Diagnostics& found = pool.diagnostics;
  const Measured effective = effective_samples(average, pool.description().layout);
  add_temperature("implied_temperature", found.balance, pool.description().boltzmann, table);
  if (pool.description().layout.layers > 0) {
    add_temperature("implied_temperature_force", found.force_balance, pool.description().boltzmann,
                    table);
    if (pool.description().layout.cages) {
      table.notes.emplace_back(
          "hard bodies have no implied_temperature_force, since their contact forces are kT times "
          "a density; counting and the cages are compared along the layers all the same");
    } else if (std::isnan(found.force_balance.temperature.value)) {
      table.notes.emplace_back(
          "implied_temperature_force needs forces, and a density that clearly varies with the "
          "position");
    }
  }
  add_row("rhat", {found.rhat.value}, table);
  add_row("drift", {found.drift.size}, table);
  add_row("effective_samples", effective, table);
  auto& notes = table.notes;
  if (effective.value < few_effective_samples) {
    table.warnings.push_back(fmt::format(
        "the effective sample size is only about {:.0f} orientations; sample for longer",
        effective.value));
  }
  if (effective.value > average.weight && !found.implausible.too_precise) {
    notes.push_back(fmt::format(
        "effective_samples exceeds the {:.0f} orientations that were sampled, by chance or because "
        "the bodies swing to and fro; take the samples to be independent",
        average.weight));
  }
  if (pool.description().torques == sampling::Torques::none) {
    notes.emplace_back("no torques were sampled, so there is no implied_temperature");
  } else if (pool.description().layout.cages) {
    notes.emplace_back(
        "hard bodies have no implied_temperature, since their contact torques are kT times a "
        "density; counting and the cages are compared all the same");
  } else if (std::isnan(found.balance.temperature.value)) {
    notes.emplace_back(
        "implied_temperature is undefined: the distribution is flat, or too noisy to tell");
  }
  if (std::isnan(found.rhat.value)) {
    notes.emplace_back(
        "rhat needs two replicas, each of two blocks or more, that change with time");
  }
  if (std::isnan(found.drift.size)) notes.emplace_back("drift needs several blocks that differ");
}

}  // namespace

Table summary_table(Source& source, const Request& request) {
  const auto pool = source.pool(request.cut());
  const statistics::Batches& batches = pool->batches;
  const sampling::Description& description = pool->description();
  const sampling::Grid& grid = description.layout.grid;
  const bool has_torques = description.torques != sampling::Torques::none;
  const Average average(batches.means());
  Table table{{"name", "value", "se"}};
  remark_on_data(*pool, table);
  add_row("replicas", {static_cast<double>(batches.data.size()), 0}, table);
  add_row("sampling_time", {batches.data.time_of(batches.data.samples()), 0}, table);
  add_row("energy", description.has_energy ? average[statistics::pair_energy] : Measured{}, table);
  if (!description.has_energy) table.notes.emplace_back("no energies were sampled");
  if (grid.dimensions == 3 && grid.symmetry == sampling::Symmetry::head_tail) {
    table.notes.emplace_back("p1 means nothing for bodies whose head and tail are alike");
  }
  add_orders(description.layout, average, 0, "", table);
  if (has_torques)
    add_orders(description.layout, average, statistics::order_by_torque, "_torque", table);
  if (description.layout.degree >= 2) add_order_tensor(batches.means(), has_torques, table);
  if (description.layout.degree > 0) remark_on_degree(*pool, table);
  add_diagnostics(*pool, average, table);
  for (const auto& name : batches.frame_means) {
    const Measured mean = batches.frame_mean(name);
    if (!std::isnan(mean.value)) add_row(name, mean, table);
  }
  return table;
}

}  // namespace torsamp::analysis
