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
  const sampling::Description& description = survey.data.description();
  const double scale = description.boltzmann > 0 ? 1 / description.boltzmann : 1;
  const char* unit = description.boltzmann > 0 ? " K" : "";
  const auto [value, se] = survey.torque_test.temperature;
  const std::string finding =
      survey.torque_test.wrong_temperature
          ? fmt::format(
                "the torques imply a temperature of {:.4g} +- {:.2g}{}, not the stated {:.6g}{}",
                scale * value, scale * se, unit, scale * description.temperature, unit)
          : "counting and torque give different profiles";
  if (survey.torque_test.wrong_temperature && value <= 0) {
    return fmt::format(
        "the torque balance fails: {}, which cannot be true; the likely cause is torques that have "
        "the wrong sign, belong to another axis or are missing, or an unstable time step",
        finding);
  }
  return fmt::format(
      "the torque balance fails: {}; the cause may be too long a time step, a wrong temperature, a "
      "missing torque, or no equilibrium",
      finding);
}

// Adds the results that cannot be true, and says whether one is beyond the help of a longer run.
bool add_implausible(const Survey& survey, Remarks& found) {
  const sampling::Grid& grid = survey.data.description().layout.grid;
  const auto& [out_of_range, without_error, too_precise] = survey.implausible;
  if (out_of_range) {
    const auto& [order, measured, lowest, exceeds_noise, is_meaningless] = *out_of_range;
    const bool is_fault = exceeds_noise || is_meaningless;
    const char* fault =
        "too long a time step for these torques, or torques in another unit than kT";
    (is_fault ? found.warnings : found.notes)
        .push_back(fmt::format(
            "{}_torque is {:.5g} +- {:.2g}, which cannot be true, since its range is {:.2g} to 1; "
            "the likely cause is {}{}",
            observable_name(grid, order), measured.value, measured.se, lowest,
            is_fault ? fault : "the noise of the torques",
            is_fault && !exceeds_noise ? ", or too few samples for their noise" : ""));
  }
  if (without_error) {
    found.warnings.push_back(fmt::format(
        "{} has an error bar of zero, which cannot be true; the likely cause is orientations that "
        "never change, or replicas that are copies of each other",
        observable_name(grid, *without_error)));
  }
  if (too_precise) {
    found.warnings.emplace_back(
        "there are more effective samples than samples, which cannot be true, so the error bars "
        "are too small; the likely cause is replicas that share their start or their noise, or "
        "bodies that move regularly or hardly at all");
  }
  return without_error || (out_of_range && out_of_range->exceeds_noise);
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
  implausible = implausibilities(parts(), description);
  // Whether the replicas began in equilibrium is a question about the run, not about its start.
  if (const auto whole = data.continued()) {
    const Survey run(*whole);
    rhat = run.rhat;
    drift = run.drift;
  }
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
  Remarks found{data.description().warnings, data.notes()};
  const bool is_broken = add_implausible(*this, found);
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
  if (is_slow && !by_replicas && !is_broken) {
    found.warnings.emplace_back(
        "the order changes too slowly for this run, so the error bars are too small; sample for "
        "longer, or use at least four replicas");
  }
  if (rhat.is_high && !is_broken) {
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
