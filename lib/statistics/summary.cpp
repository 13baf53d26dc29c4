#include "statistics/summary.hpp"

#include <fmt/core.h>

#include <cmath>

#include "statistics/order_tensor.hpp"
#include "statistics/survey.hpp"
#include "statistics/truncation.hpp"

namespace torsamp::statistics {
namespace {

void add_orders(const sampling::Description& description, const Average& average, Summary& found) {
  const sampling::Grid& grid = description.layout.grid;
  const auto add = [&](std::size_t offset, const char* suffix) {
    for (const Order& order : orders(grid)) {
      if (!order.is_symmetric && grid.dimensions == 2) continue;
      for (auto k = order.span.first; k < order.span.last; ++k) {
        found.rows.push_back({observable_name(grid, k) + suffix,
                              order.is_symmetric ? average[offset + k] : Measured{}});
      }
    }
  };
  if (grid.dimensions == 3 && grid.symmetry == sampling::Symmetry::head_tail) {
    found.remarks.notes.emplace_back("p1 means nothing for bodies whose head and tail are alike");
  }
  add(0, "");
  if (description.torques != sampling::Torques::none) add(order_by_torque, "_torque");
}

void add_diagnostics(const Survey& survey, const Average& average, Summary& found) {
  const sampling::Description& description = survey.data.description();
  const Measured effective = effective_samples(average, description.layout.grid);
  const Measured implied = survey.torque_test.temperature;
  found.rows.push_back({"implied_temperature", implied});
  if (description.boltzmann > 0) {
    found.rows.push_back(
        {"implied_temperature_kelvin",
         {implied.value / description.boltzmann, implied.se / description.boltzmann}});
  }
  found.rows.insert(found.rows.end(), {{"rhat", {survey.rhat.value}},
                                       {"drift", {survey.drift.size}},
                                       {"effective_samples", effective}});
  if (effective.value < 100) {
    found.remarks.warnings.push_back(fmt::format(
        "the effective sample size is only about {:.0f} orientations; sample for longer",
        effective.value));
  }
  auto& notes = found.remarks.notes;
  if (effective.value > average.weight && !survey.implausible.too_precise) {
    notes.push_back(fmt::format(
        "effective_samples exceeds the {:.0f} orientations that were sampled, by chance or because "
        "the bodies swing to and fro; take the samples to be independent",
        average.weight));
  }
  if (implied.value <= 0 && !survey.torque_test.wrong_temperature) {
    notes.emplace_back("implied_temperature is negative, which cannot be true; the cause is noise");
  }
  if (description.torques == sampling::Torques::none) {
    notes.emplace_back("no torques were sampled, so there is no implied_temperature");
  } else if (std::isnan(survey.torque_test.temperature.value)) {
    notes.emplace_back(
        "implied_temperature is undefined: the distribution is flat, or too noisy to tell");
  }
  if (std::isnan(survey.rhat.value)) {
    notes.emplace_back(
        "rhat needs two replicas, each of two blocks or more, that change with time");
  }
  if (std::isnan(survey.drift.size)) notes.emplace_back("drift needs several blocks that differ");
}

}  // namespace

Summary summary(const Selection& data) {
  const sampling::Description& description = data.description();
  const Survey survey(data);
  const auto parts = survey.parts();
  const Average average(parts);
  Summary found{{{"replicas", {static_cast<double>(data.size()), 0}},
                 {"sampling_time", {data.time_of(data.samples()), 0}},
                 {"energy", description.has_energy ? average[pair_energy] : Measured{}}},
                survey.remarks()};
  if (!description.has_energy) found.remarks.notes.emplace_back("no energies were sampled");
  add_orders(description, average, found);
  if (description.layout.degree >= 2) {
    add_order_tensor(parts, description.torques != sampling::Torques::none, found);
  }
  if (description.layout.degree > 0) check_degree(survey, found.remarks);
  add_diagnostics(survey, average, found);
  return found;
}

}  // namespace torsamp::statistics
