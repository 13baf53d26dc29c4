#include "study/keys.hpp"

#include <algorithm>
#include <limits>

#include "study/values.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::study {
namespace {

using Words = std::vector<std::string>;

std::string spell(double value) { return fmt::format("{}", value); }
std::string spell_time(double value) { return fmt::format("{:.15g}", value); }

auto always(const std::string& text) {
  return [text](const Study&) { return text; };
}
const auto required = always("");

template <auto part, auto member>
std::string read_positive(const Entry& entry, Study& study) {
  return spell(study.*part.*member = positive(entry));
}

template <auto part, auto member>
auto read_integer(std::int64_t least, std::int64_t most) {
  return [=](const Entry& entry, Study& study) {
    return std::to_string(study.*part.*member =
                              support::parse_integer(entry.value, entry.label(), least, most));
  };
}

template <auto part, auto member>
auto read_choice(const Words& choices) {
  return [=](const Entry& entry, Study& study) {
    auto& target = study.*part.*member;
    const std::size_t chosen = choice(entry, choices);
    target = static_cast<std::remove_reference_t<decltype(target)>>(chosen);
    return choices[chosen];
  };
}

bool has_time(const Study& s) { return s.dynamics.method != Method::monte_carlo; }
bool is_brownian(const Study& s) { return s.dynamics.method == Method::brownian; }
bool has_friction(const Study& s) {
  return s.dynamics.method == Method::langevin || is_brownian(s);
}
double interval_of(const Study& s) { return s.sampling.interval * s.dynamics.time_step; }
const char* step_name(const Study& s) { return has_time(s) ? "dynamics.time-step" : "a sweep"; }

std::string read_start(const Entry& entry, Study& study) {
  if (support::lower(entry.value) == "random") return "random";
  const auto path = absolute(entry.folder / entry.value).lexically_normal();
  try {
    study.system.start = read_configuration(path, study.system.dimensions);
  } catch (const support::InputError& error) {
    support::refuse("system.start: {}", error.what());
  }
  return path.string();
}

std::string read_particles(const Entry& entry, Study& study) {
  auto text =
      read_integer<&Study::system, &System::particles>(1, support::max_particles)(entry, study);
  const auto& start = study.system.start;
  if (start && std::ssize(*start) != study.system.particles) {
    support::refuse("{}: is {}, but system.start holds {}", entry.label(), text, start->size());
  }
  return text;
}

std::string read_box(const Entry& entry, Study& study) {
  const auto lengths = box_lengths(entry, study.system.dimensions);
  std::ranges::copy(lengths, study.system.box.begin());
  Words spelt(lengths.size());
  std::ranges::transform(lengths, spelt.begin(), spell);
  return support::join(spelt, " ");
}

std::vector<Key> system_keys(const std::vector<Model>& models) {
  Words names(models.size());
  std::ranges::transform(models, names.begin(), &Model::name);
  const auto read_model = [&models, names](const Entry& entry, Study& study) {
    const Model& model = models[choice(entry, names)];
    study.system.dimensions = model.dimensions;
    study.system.ideal = model.ideal;
    return study.system.model = model.name;
  };
  return {
      {"system.model", support::join(names, " | "), read_model, required},
      {"system.start", "a CSV file with the first configuration, or random", read_start,
       always("random")},
      {"system.particles", "how many", read_particles,
       [](const Study& s) { return s.system.start ? std::to_string(s.system.start->size()) : ""; }},
      {"system.box", "periodic edge lengths; the ideal models need none", read_box, required,
       [](const Study& s) { return !s.system.ideal; }},
      {"system.temperature", "kT", read_positive<&Study::system, &System::temperature>,
       always("1")},
      {"system.field", "V in phi (2D), or in theta, phi, ux, uy, uz (3D)",
       [](const Entry& e, Study& s) { return s.system.field = formula(e); }, always("0")}};
}

Key model_key(const Model& model, const Parameter& parameter) {
  const auto read = [&parameter](const Entry& entry, Study& study) -> std::string {
    double& value = study.system.parameters[parameter.name];
    if (parameter.kind == Parameter::Kind::flag) {
      value = flag(entry) ? 1 : 0;
      return value != 0 ? "true" : "false";
    }
    value = parameter.kind == Parameter::Kind::positive
                ? positive(entry)
                : support::parse_number(entry.value, entry.label());
    return spell(value);
  };
  return {model.name + "." + parameter.name,
          parameter.help,
          read,
          always(parameter.fallback),
          [&model](const Study& s) { return s.system.model == model.name; },
          true};
}

std::vector<Key> dynamics_keys(const std::vector<Model>& models) {
  constexpr auto part = &Study::dynamics;
  const auto read_method = [](const Entry& entry, Study& study) {
    auto name = read_choice<part, &Dynamics::method>({"langevin", "brownian", "md", "monte-carlo"})(
        entry, study);
    if (!has_time(study)) study.dynamics.time_step = 1;
    return name;
  };
  const auto usual_method = [&models](const Study& s) {
    return std::ranges::find(models, s.system.model, &Model::name)->method;
  };
  return {
      {"dynamics.method", "langevin | brownian | md | monte-carlo", read_method, usual_method},
      {"dynamics.scheme", "of brownian: euler | leimkuhler-matthews",
       read_choice<part, &Dynamics::scheme>({"euler", "leimkuhler-matthews"}), always("euler"),
       is_brownian},
      {"dynamics.time-step", "in tau", read_positive<part, &Dynamics::time_step>,
       [](const Study& s) { return is_brownian(s) ? "1e-4" : "1e-3"; }, has_time},
      {"dynamics.friction", "of langevin and brownian", read_positive<part, &Dynamics::friction>,
       always("1"), has_friction},
      {"dynamics.rotational-friction", "of langevin and brownian",
       read_positive<part, &Dynamics::rotational_friction>, always("1"), has_friction},
      {"dynamics.thermostat-time", "of md, in tau", read_positive<part, &Dynamics::thermostat_time>,
       always("1"), [](const Study& s) { return s.dynamics.method == Method::md; }},
      {"dynamics.precision", "mixed | double",
       read_choice<part, &Dynamics::precision>({"mixed", "double"}), always("mixed")}};
}

std::string read_interval(const Entry& entry, Study& s) {
  s.sampling.interval = multiple(entry, s.dynamics.time_step, step_name(s));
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

std::vector<Key> sampling_keys() {
  constexpr auto part = &Study::sampling;
  const auto intervals = [](int count) {
    return [count](const Study& s) { return spell_time(count * interval_of(s)); };
  };
  return {
      {"sampling.interval", "between samples; times are in tau, for monte-carlo in sweeps",
       read_interval, [](const Study& s) { return spell_time(10 * s.dynamics.time_step); }},
      {"sampling.equilibration", "before the first sample", read_equilibration, intervals(1000)},
      {"sampling.time", "per replica; raise it later to extend the study",
       read_samples<&Sampling::samples>, required},
      {"sampling.shortest", "the shortest sampling time that is resolved",
       read_samples<&Sampling::shortest>, intervals(100)},
      {"sampling.bins", "the finest grid; any divisor can be asked for later",
       read_integer<part, &Sampling::bins>(1, support::max_bins), always("1000")},
      {"sampling.symmetry", "head-tail | polar",
       read_choice<part, &Sampling::polar>({"head-tail", "polar"}), always("head-tail")},
      {"sampling.degree", "3D: highest spherical harmonic, to sample the whole sphere", read_degree,
       always("0")},
      {"ensemble.replicas", "independent runs; error bars come from their spread",
       read_integer<&Study::ensemble, &Ensemble::replicas>(1, support::max_replicas), always("16")},
      {"ensemble.seed", "studies that differ only in the seed can be merged",
       read_integer<&Study::ensemble, &Ensemble::seed>(0, std::numeric_limits<std::int64_t>::max()),
       always("1")}};
}

}  // namespace

std::vector<Key> keys(const std::vector<Model>& models) {
  auto all = system_keys(models);
  for (const Model& model : models) {
    for (const Parameter& parameter : model.parameters) all.push_back(model_key(model, parameter));
  }
  for (const auto& group : {dynamics_keys(models), sampling_keys()}) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

}  // namespace torsamp::study
