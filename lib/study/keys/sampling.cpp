#include "study/keys/readers.hpp"

namespace torsamp::study {
namespace {

std::string spell_time(double value) { return fmt::format("{:.15g}", value); }

double interval_of(const Study& s) { return s.sampling.interval * s.dynamics.time_step; }

/// A step that is not known yet is 0. Until it is chosen, the whole interval counts as one step.
std::string usual_interval(const Study& s) {
  return s.dynamics.time_step > 0 ? spell_time(10 * s.dynamics.time_step) : "0.05";
}

std::string read_interval(const Entry& entry, Study& s) {
  if (s.dynamics.time_step == 0) s.dynamics.time_step = positive(entry);
  const char* step = s.dynamics.method == Method::monte_carlo ? "a sweep" : "dynamics.time-step";
  s.sampling.interval = multiple(entry, s.dynamics.time_step, step);
  return spell_time(interval_of(s));
}

std::string read_equilibration(const Entry& entry, Study& s) {
  s.sampling.equilibration = rounded_up(entry, s.dynamics.time_step);
  return spell_time(s.sampling.equilibration * s.dynamics.time_step);
}

template <auto member>
std::string read_samples(const Entry& entry, Study& s) {
  s.sampling.*member = multiple(entry, interval_of(s), "sampling.interval");
  if (static_cast<double>(s.sampling.*member) * s.sampling.interval > support::max_steps) {
    support::refuse("{}: {} is over the limit of {:g} steps", entry.label(), entry.value,
                    static_cast<double>(support::max_steps));
  }
  return spell_time(s.sampling.*member * interval_of(s));
}

std::string read_degree(const Entry& entry, Study& s) {
  auto text = read_integer<&Study::sampling, &Sampling::degree>(0, support::max_degree)(entry, s);
  if (s.sampling.degree > 0 && s.system.dimensions == 2) {
    support::refuse("{}: a model in two dimensions has no sphere to sample", entry.label());
  }
  return text;
}

std::string read_bins(const Entry& entry, Study& s) {
  auto text = read_integer<&Study::sampling, &Sampling::bins>(1, support::max_bins)(entry, s);
  if (std::int64_t{s.sampling.layers} * s.sampling.bins > support::max_bins) {
    support::refuse("{}: {} bins in each of {} sampling.layers are over the limit of {} cells",
                    entry.label(), text, s.sampling.layers, support::max_bins);
  }
  return text;
}

std::string read_fold(const Entry& entry, Study& s) {
  s.sampling.director_fold = 2 + 2 * static_cast<int>(choice(entry, {"2", "4", "6"}));
  if (s.sampling.director_fold != 2 && s.system.dimensions == 3) {
    support::refuse("{}: only a director in a plane can be fourfold or sixfold", entry.label());
  }
  return std::to_string(s.sampling.director_fold);
}

}  // namespace

std::vector<Key> sampling_keys() {
  constexpr auto part = &Study::sampling;
  const auto intervals = [](int count) {
    return [count](const Study& s) { return spell_time(count * interval_of(s)); };
  };
  return {
      {"sampling.interval", "between samples; times are in tau, for monte-carlo in sweeps",
       read_interval, usual_interval},
      {"sampling.equilibration", "before the first sample", read_equilibration, intervals(1000)},
      {"sampling.time", "per replica; raise it later to extend the study",
       read_samples<&Sampling::samples>, required},
      {"sampling.shortest", "the shortest sampling time that is resolved",
       read_samples<&Sampling::shortest>, intervals(100)},
      {"sampling.bins", "the finest grid; any divisor can be asked for later", read_bins,
       [](const Study& s) { return s.sampling.layers > 0 ? "50" : "1000"; }},
      read_first({"sampling.layers", "the finest grid along the last axis, to sample positions too",
                  read_integer<part, &Sampling::layers>(0, support::max_bins), always("0")}),
      {"sampling.frame", "lab | director, which measures angles from the director of each instant",
       read_choice<part, &Sampling::about_director>({"lab", "director"}), always("lab")},
      {"sampling.director-fold", "of the director in a plane: 2 | 4 | 6", read_fold, always("2"),
       [](const Study& s) { return s.sampling.about_director; }},
      {"sampling.symmetry", "head-tail | polar",
       read_choice<part, &Sampling::polar>({"head-tail", "polar"}), always("head-tail")},
      {"sampling.degree", "3D: highest spherical harmonic, to sample the whole sphere", read_degree,
       always("0")}};
}

}  // namespace torsamp::study
