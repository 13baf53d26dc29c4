#include "analysis/remarks.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

std::string name_of(const Pool& pool, std::size_t scalar) {
  return statistics::scalar_name(pool.description().layout, scalar);
}

void remark_on_batches(const statistics::Batches& batches, Table& table) {
  const statistics::Selection& data = batches.data;
  if (data.discarded() > 0) {
    table.notes.push_back(
        fmt::format("{} of the replicas end within the discard", data.discarded()));
  }
  if (data.ending_early() > 0) {
    table.notes.push_back(fmt::format("{} of the replicas end before {}, and give what they have",
                                      data.ending_early(), data.time_text(data.end())));
  }
  const std::size_t count = batches.means().size();
  if (count == 1) {
    table.notes.emplace_back(
        "a single block of a single replica gives no error bars or diagnostics");
  } else if (!batches.are_replicas && count > data.size()) {
    table.notes.push_back(fmt::format(
        "with fewer than four full replicas, error bars come from {} stretches of time, and hold "
        "if those are long beside the correlation time",
        count));
  }
}

void remark_on_implausible(const Pool& pool, Table& table) {
  const auto& [out_of_range, without_error, too_precise] = pool.diagnostics.implausible;
  if (out_of_range) {
    const auto& [order, measured, lowest, exceeds_noise, is_meaningless] = *out_of_range;
    const bool is_fault = exceeds_noise || is_meaningless;
    const char* fault =
        "too long a time step for these torques, or torques in another unit than kT";
    const std::string text = fmt::format(
        "{}_torque is {:.5g} +- {:.2g}, which cannot be true, since its range is {:.2g} to 1; the "
        "likely cause is {}{}",
        name_of(pool, order), measured.value, measured.se, lowest,
        is_fault ? fault : "the noise of the torques",
        is_fault && !exceeds_noise ? ", or too few samples for their noise" : "");
    (is_fault ? table.warnings : table.notes).push_back(text);
  }
  if (without_error) {
    table.warnings.push_back(fmt::format(
        "{} has an error bar of zero, which cannot be true; the likely cause is orientations that "
        "never change, or replicas that are copies of each other",
        name_of(pool, *without_error)));
  }
  if (too_precise) {
    table.warnings.emplace_back(
        "there are more effective samples than samples, which cannot be true, so the error bars "
        "are too small; the likely cause is replicas that share their start or their noise, or "
        "bodies that move regularly or hardly at all");
  }
}

void remark_on_convergence(const Pool& pool, Table& table) {
  if (pool.diagnostics.is_slow && !pool.batches.are_replicas) {
    table.warnings.emplace_back(
        "the order changes too slowly for this run, so the error bars are too small; sample for "
        "longer, or use at least four replicas");
  }
  if (const statistics::Rhat& rhat = pool.diagnostics.rhat; rhat.is_high) {
    table.warnings.push_back(fmt::format(
        "the replicas disagree on {} (R-hat is {:.2f}): each is too short to forget its start, so "
        "the result rests on the equilibration; sample for longer",
        name_of(pool, rhat.scalar), rhat.value));
  }
}

std::string wandering_warning(const statistics::Wandering& found) {
  return fmt::format(
      "the director wanders, or lies off the axis, and smears f: each frame has an order of "
      "{:.2f}, but all together only {:.2f}; for f about the director, set sampling.frame = "
      "director, or import with --frame director",
      found.instant_order, found.mean_order);
}

// An import's field is not known, so it gets a note where a run gets a warning.
void remark_on_unpinned(const statistics::UnpinnedOrder& found,
                        const sampling::Description& description, Table& table) {
  const bool is_polar = found.wave == 1;
  const bool is_tetratic = found.wave == 4 && description.layout.grid.dimensions == 2;
  const char* kind = is_polar ? "polar" : is_tetratic ? "tetratic" : "nematic";
  if (description.torques != sampling::Torques::split) {
    table.notes.push_back(fmt::format(
        "all frames together have a {} order of {:.2f}: unless a field or a surface pins its "
        "direction, that will wander in a longer run, which the error bars and Δ leave out{}",
        kind, found.order,
        is_polar ? ""
                 : fmt::format("; for f about the director, import with --frame director{}",
                               is_tetratic ? " --director-fold 4" : "")));
    return;
  }
  table.warnings.push_back(fmt::format(
      "no field or wall pins the direction of the {} order, yet all frames together have {:.2f} of "
      "it: the start or the periodic box holds it, so f is that about one arbitrary direction, and "
      "the error bars and Δ are too small for f in the laboratory; {}",
      kind, found.order,
      is_polar ? "the bodies seldom turn end over end, so set sampling.symmetry = head-tail"
               : fmt::format("for f about the director, set sampling.frame = director{}",
                             is_tetratic ? " and sampling.director-fold = 4" : "")));
}

// Softening raises the weight of the pairs that it touches by about a fifth. So under this many for
// each particle, it moves an average by about 1e-4 or less.
void remark_on_soft_core(const statistics::Batches& batches, Table& table) {
  constexpr double few_softened_pairs = 5e-4;
  const double pairs = batches.frame_mean("softened_pairs").value;
  if (!(pairs > few_softened_pairs)) return;
  table.warnings.push_back(fmt::format(
      "each particle has {:.2g} pairs whose energy is above dynamics.soft-core, so these are the "
      "results of softer bodies than the model's; raise that key, or set it to none",
      pairs));
}

// Why exp(-V/kT) cannot be taken out of f.
const char* field_is_unfit(const sampling::Description& description) {
  if (description.layout.director_fold != 0) return "is not fixed in the director's frame";
  if (description.torques == sampling::Torques::total)
    return "is not known apart from the other torques";
  return description.field.depends_on_height() ? "depends on the position too"
                                               : "depends on the azimuth too";
}

std::string drift_warning(const Pool& pool) {
  const auto& [size, quantity, settled] = pool.diagnostics.drift;
  return fmt::format(
      "{} drifts: early and late samples differ by {:.1f} standard deviations, so the "
      "equilibration was too short; {}",
      quantity, size,
      settled ? fmt::format("try --discard {}", pool.batches.data.time_of(*settled))
              : "run again with a longer one");
}

// `kind` is "torque" or "force", and `causes` are the usual reasons for its balance to fail.
std::string balance_warning(const statistics::BalanceTest& test,
                            const sampling::Description& description, const char* kind,
                            const char* causes) {
  if (description.layout.cages) {
    return fmt::format(
        "the {} balance fails: counting and the cages give different profiles, so the "
        "bodies are not in equilibrium within their cages; equilibrate for longer",
        kind);
  }
  const double scale = description.boltzmann > 0 ? 1 / description.boltzmann : 1;
  const char* unit = description.boltzmann > 0 ? " K" : "";
  const auto [value, se] = test.temperature;
  const std::string finding =
      test.wrong_temperature
          ? fmt::format(
                "the {}s imply a temperature of {:.4g} +- {:.2g}{}, not the stated {:.6g}{}", kind,
                scale * value, scale * se, unit, scale * description.temperature, unit)
          : fmt::format("counting and {} give different profiles", kind);
  if (test.wrong_temperature && value <= 0) {
    return fmt::format(
        "the {0} balance fails: {1}, which cannot be true; the likely cause is {0}s that have the "
        "wrong sign, belong to another axis or are missing, or an unstable time step",
        kind, finding);
  }
  return fmt::format("the {} balance fails: {}; the cause may be {}, or no equilibrium", kind,
                     finding, causes);
}

// A run that nothing pins has a stored warning. An import's field is not known, so it gets a note.
void remark_on_layers(const sampling::Description& description, Table& table) {
  const bool has_walls = !description.box.periodic[description.layout.grid.dimensions - 1];
  if (has_walls || description.torques == sampling::Torques::split) return;
  table.notes.emplace_back(
      "the box is periodic along the layers: unless a field or a surface pins them, they drift, "
      "and the density tends to a constant as the run grows");
}

std::string mirror_note(const sampling::Description& description, Domain domain) {
  const sampling::Grid& grid = description.layout.grid;
  const bool is_polar = grid.symmetry == sampling::Symmetry::polar;
  const bool is_theta = grid.dimensions == 3 && domain == Domain::angle;
  std::vector<std::string> places;
  for (const statistics::Mirror& mirror : statistics::shared_mirrors(description)) {
    if (is_theta && !(mirror.is_horizontal && is_polar)) continue;
    places.push_back(mirror.is_horizontal ? "theta = 90"
                                          : fmt::format("phi = {}", 45 * mirror.quarter_turns));
  }
  if (places.empty()) return "--symmetrize changes nothing, since no mirror moves this angle";
  return fmt::format(
      "f is made symmetric about {} degrees; the warnings are those of the data as sampled",
      support::join(places, ", "));
}

}  // namespace

void remark_on_data(const Pool& pool, Table& table) {
  const statistics::Diagnostics& found = pool.diagnostics;
  remark_on_batches(pool.batches, table);
  remark_on_implausible(pool, table);
  remark_on_soft_core(pool.batches, table);
  if (found.wandering) table.warnings.push_back(wandering_warning(*found.wandering));
  if (found.unpinned) remark_on_unpinned(*found.unpinned, pool.description(), table);
  if (!found.implausible.is_lasting()) remark_on_convergence(pool, table);
  if (found.drift.is_clear()) table.warnings.push_back(drift_warning(pool));
  if (!found.balance.passed()) {
    table.warnings.push_back(
        balance_warning(found.balance, pool.description(), "torque",
                        "too long a time step, a wrong temperature, a missing torque"));
  }
  if (!found.force_balance.passed()) {
    table.warnings.push_back(
        balance_warning(found.force_balance, pool.description(), "force",
                        "layers too thick for the structure, too long a time step, a wrong "
                        "temperature, a missing force such as the wall's"));
  }
}

statistics::Estimators& described_estimators(Pool& pool, Domain domain, bool symmetrize,
                                             Table& table) {
  const sampling::Description& description = pool.description();
  statistics::Estimators& estimators = pool.estimators(domain, symmetrize);
  remark_on_data(pool, table);
  if (domain == Domain::sphere) remark_on_degree(pool, table);
  if (domain == Domain::joint) remark_on_layers(description, table);
  if (symmetrize) table.notes.push_back(mirror_note(description, domain));
  if (description.torques == sampling::Torques::none) {
    table.notes.emplace_back(
        "no torques were sampled, so there is only counting, which spectral smooths");
  } else if (description.layout.cages) {
    table.notes.push_back(fmt::format(
        "these bodies are hard, so {} comes from their cages{}", estimators.space->names[1],
        domain == Domain::angle ? "; those treat the field exactly, which leaves no torque_internal"
                                : ""));
  } else if (domain == Domain::angle &&
             estimators.space->names.size() <= statistics::torque_internal) {
    table.notes.push_back(fmt::format("torque_internal is left out, since the field {}",
                                      field_is_unfit(description)));
  }
  if (!estimators.noise.is_known()) {
    table.notes.emplace_back("spectral is left out, since it needs four blocks to learn the noise");
  }
  return estimators;
}

void remark_on_settling(Source& source, Table& table) {
  const auto& [time, drift] = source.settling();
  const std::string& unit = source.data->description().time_unit;
  if (std::isnan(drift.size)) {
    table.warnings.emplace_back("--discard auto has too little data to look for a transient");
  } else if (!drift.is_clear()) {
    table.notes.emplace_back("--discard auto finds no transient, and leaves out nothing");
  } else if (drift.settled) {
    table.notes.push_back(fmt::format(
        "--discard auto leaves out the first {} {}, by when the transient of {} has ended", time,
        unit, drift.quantity));
  } else {
    table.warnings.push_back(fmt::format(
        "--discard auto leaves out the first {} {}, but finds no end of the transient of {}; "
        "equilibrate for longer",
        time, unit, drift.quantity));
  }
}

void remark_on_degree(Pool& pool, Table& table) {
  const double error = truncation_error(pool.batches, *pool.estimators(Domain::angle).space);
  if (error == 0) return;
  table.warnings.push_back(fmt::format(
      "degree {} is too low for this distribution: cutting off the higher harmonics changes f on "
      "the sphere by roughly {:.2g} %, which the error bars leave out; sample a higher degree",
      pool.description().layout.degree, 100 * error));
}

}  // namespace torsamp::analysis
