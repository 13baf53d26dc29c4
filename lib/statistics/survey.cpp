#include "statistics/survey.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/limits.hpp"

namespace torsamp::statistics {
namespace {

constexpr std::size_t many_replicas = 16;  // a test then needs no pieces

std::vector<Span> spans_of(const Selection& data, std::size_t replica, bool whole) {
  const Edges& edges = data.edges(replica);
  return whole ? std::vector<Span>{{0, edges.size() - 1}} : pieces(edges, data.longest());
}

// One replica's blocks and their estimates; the modes and the tables take as much as 60 blocks.
void require_room(const Selection& data) {
  std::size_t blocks = 0;
  for (std::size_t r = 0; r < data.size(); ++r) blocks = std::max(blocks, data.edges(r).size());
  support::require_memory(
      block_bytes(data.description().layout) * static_cast<double>(2 * blocks + 60),
      "the analysis");
}

std::string drift_warning(const Survey& survey) {
  const auto& [size, observable, settled] = survey.drift;
  return fmt::format(
      "{} drifts: early and late samples differ by {:.1f} standard deviations, so the "
      "equilibration "
      "was too short; {}",
      observable_name(survey.data.description().layout.grid, observable), size,
      settled ? fmt::format("try --discard {}", survey.data.time_of(*settled))
              : "run again with a longer one");
}

std::string balance_warning(const Survey& survey) {
  const auto [value, se] = survey.torque_test.temperature;
  const std::string finding =
      survey.torque_test.wrong_temperature
          ? fmt::format(
                "the torques imply a temperature of {:.4g} +- {:.2g}, not the stated {:.6g}", value,
                se, survey.data.description().temperature)
          : "counting and torque give different profiles";
  return fmt::format(
      "the torque balance fails: {}; the cause may be too long a time step, a wrong temperature, a "
      "missing torque, or no equilibrium",
      finding);
}

}  // namespace

Survey::Survey(Selection selection) : data(std::move(selection)) {
  const sampling::Description& description = data.description();
  require_room(data);
  total = sampling::Block(description.layout);
  for (std::size_t r = 0; r < data.size(); ++r) series.push_back({data.edges(r), {}});
  by_replicas = has_enough_replicas(series);
  const bool test_whole = by_replicas && data.size() >= many_replicas;
  std::optional<TorqueTester> tester;
  if (description.torques != sampling::Torques::none) tester.emplace(description);

  for (std::size_t r = 0; r < data.size(); ++r) {
    const auto blocks = data.blocks(r);
    for (const auto& block : blocks) {
      series[r].blocks.push_back({r, block.orientations, observables(description, block)});
    }
    for (const Span span : spans_of(data, r, test_whole)) {
      const auto sum = sum_over(blocks, span);
      total += sum;
      if (tester) tester->add(r, sum);
    }
  }
  is_slow = slowness(series, description.layout.grid) > 0.3;
  rhat = statistics::rhat(series, description);
  drift = statistics::drift(series, description);
  if (tester) torque_test = tester->result(by_replicas && (is_slow || rhat.is_high));
}

std::vector<Draw> Survey::parts() const {
  return by_replicas ? replica_draws(series) : piece_draws(series);
}

void Survey::for_each_part(const std::function<void(const sampling::Block&, double)>& use) const {
  const Spread shares = spread();
  for (std::size_t r = 0, part = 0; r < data.size(); ++r) {
    const auto blocks = data.blocks(r);
    for (const Span span : spans_of(data, r, by_replicas)) {
      use(sum_over(blocks, span), shares.share(part++));
    }
  }
}

std::vector<Curve> Survey::with_errors(
    const std::function<std::vector<Curve>(const sampling::Block&)>& function) const {
  auto curves = function(total);
  for (Curve& curve : curves) curve.se.resize(curve.value.size());
  for_each_part([&](const sampling::Block& block, double share) {
    const auto part = function(block);
    for (std::size_t c = 0; c < curves.size(); ++c) {
      for (std::size_t k = 0; k < part[c].value.size(); ++k) {
        curves[c].se[k] += share * square(part[c].value[k] - curves[c].value[k]);
      }
    }
  });
  const double widening = spread().widening();
  for (Curve& curve : curves) {
    for (double& se : curve.se) se = std::sqrt(se) * widening;
  }
  return curves;
}

Remarks Survey::remarks() const {
  Remarks found{{}, data.notes()};
  const std::size_t count = parts().size();
  if (count == 1) {
    found.notes.emplace_back(
        "a single block of a single replica gives no error bars or diagnostics");
  } else if (!by_replicas && count > data.size()) {
    found.notes.push_back(
        fmt::format("with fewer than four full replicas, error bars come from {} stretches of "
                    "time, and hold if "
                    "those are long beside the correlation time",
                    count));
  }
  if (is_slow && !by_replicas) {
    found.warnings.emplace_back(
        "the order changes too slowly for this run, so the error bars are too small; sample for "
        "longer, or use at least four replicas");
  }
  if (rhat.is_high) {
    found.warnings.push_back(fmt::format(
        "the replicas disagree on {} (R-hat is {:.2f}): each is too short to forget its start, so "
        "the result rests on the equilibration; sample for longer",
        observable_name(data.description().layout.grid, rhat.observable), rhat.value));
  }
  if (drift.is_clear()) found.warnings.push_back(drift_warning(*this));
  if (!torque_test.passed()) found.warnings.push_back(balance_warning(*this));
  return found;
}

}  // namespace torsamp::statistics
