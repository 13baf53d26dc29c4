#include <cctype>

#include "study/keys/readers.hpp"

namespace torsamp::study {
namespace {

bool has_time(const Study& s) { return s.dynamics.method != Method::monte_carlo; }
bool is_brownian(const Study& s) { return s.dynamics.method == Method::brownian; }
bool has_friction(const Study& s) {
  return s.dynamics.method == Method::langevin || is_brownian(s);
}
bool is_md(const Study& s) { return s.dynamics.method == Method::md; }
bool has_inertia(const Study& s) { return has_time(s) && !is_brownian(s); }
bool has_forces(const Study& s) { return s.system.offers == Offers::forces_and_energies; }
bool is_adaptive(const Study& s) { return s.dynamics.scheme == Scheme::adaptive; }

/// A step of 0 tells sampling.interval that the step is still to be chosen.
void leave_step_open(Study& s) {
  s.dynamics.chooses_step = true;
  s.dynamics.time_step = 0;
}

std::string read_scheme(const Entry& entry, Study& s) {
  auto name = read_choice<&Study::dynamics, &Dynamics::scheme>(
      {"euler", "leimkuhler-matthews", "adaptive"})(entry, s);
  if (is_adaptive(s)) leave_step_open(s);
  return name;
}

/// Whether a key that takes a positive number or one word has that word.
bool says(const Entry& entry, std::string_view word) {
  // Whatever begins like a word is told what the one word is.
  if (std::isalpha(static_cast<unsigned char>(entry.value.front())) == 0) return false;
  if (normal_name(entry.value) != word) {
    support::refuse("{}: {} is neither a positive number nor {}", entry.label(),
                    support::quote(entry.value), word);
  }
  return true;
}

std::string read_time_step(const Entry& entry, Study& s) {
  if (!says(entry, "auto")) return spell(s.dynamics.time_step = positive(entry));
  leave_step_open(s);
  return "auto";
}

std::string read_substeps(const Entry& entry, Study& s) {
  auto text = read_integer<&Study::dynamics, &Dynamics::substeps>(1, 100)(entry, s);
  if (s.dynamics.substeps > 1 && s.dynamics.chooses_step) {
    support::refuse("{}: does not go with dynamics.time-step = auto, which chooses a plain step",
                    entry.label());
  }
  return text;
}

std::string read_inertia(const Entry& entry, Study& s) {
  return says(entry, "solid") ? "solid" : spell(s.dynamics.inertia = positive(entry));
}

std::string read_soft_core(const Entry& entry, Study& s) {
  constexpr double least = 5;  // kT; under this, even a gas often has pairs that are softened
  if (says(entry, "none")) return "none";
  s.dynamics.soft_core = positive(entry);
  if (s.dynamics.soft_core < least) {
    support::refuse("{}: {} is under {}, and would change the model; it is an energy in kT",
                    entry.label(), entry.value, least);
  }
  return spell(s.dynamics.soft_core);
}

std::string read_moves(const Entry& entry, Study& s) {
  constexpr std::int64_t most = 5000;  // every place that is tried is held against all bodies
  auto name = read_choice<&Study::dynamics, &Dynamics::moves>({"local", "reinsertion"})(entry, s);
  if (s.dynamics.moves == MoveSet::local) return name;
  if (!has_forces(s)) {
    support::refuse("{}: reinsertion is for soft bodies that interact; {} takes local",
                    entry.label(), s.system.model);
  }
  if (s.system.particles > most) {
    support::refuse(
        "{}: reinsertion takes at most {} particles, as its cost grows with their square; use "
        "local, or fewer particles and more replicas",
        entry.label(), most);
  }
  return name;
}

std::string read_tolerance(const Entry& entry, Study& s) {
  // Steps shrink in proportion to the tolerance, and above the largest they are unstable.
  constexpr double least = 1e-3, largest = 2;
  s.dynamics.tolerance = positive(entry);
  if (s.dynamics.tolerance < least || s.dynamics.tolerance > largest) {
    support::refuse("{}: {} is not between {} and {}; it is a step's error over the step's noise",
                    entry.label(), entry.value, least, largest);
  }
  return spell(s.dynamics.tolerance);
}

}  // namespace

std::vector<Key> dynamics_keys(const std::vector<Model>& models) {
  constexpr auto part = &Study::dynamics;
  const auto read_method = [](const Entry& entry, Study& study) {
    auto name = read_choice<part, &Dynamics::method>({"langevin", "brownian", "md", "monte-carlo"})(
        entry, study);
    if (!has_time(study)) study.dynamics.time_step = 1;
    if (has_time(study) && study.system.offers == Offers::overlaps_and_cages) {
      support::refuse("{}: {} needs forces, and hard bodies feel only impulses; use monte-carlo",
                      entry.label(), name);
    }
    return name;
  };
  const auto usual_method = [&models](const Study& s) {
    return std::ranges::find(models, s.system.model, &Model::name)->method;
  };
  return {
      {"dynamics.method", "langevin | brownian | md | monte-carlo", read_method, usual_method},
      {"dynamics.scheme", "of brownian: euler | leimkuhler-matthews | adaptive", read_scheme,
       always("euler"), is_brownian},
      {"dynamics.tolerance", "of adaptive: a step's error over its noise", read_tolerance,
       always("1"), is_adaptive},
      {"dynamics.time-step", "in tau, or auto for one that is stable and unbiased", read_time_step,
       [](const Study& s) { return is_brownian(s) ? "1e-4" : "1e-3"; },
       [](const Study& s) { return has_time(s) && !is_adaptive(s); }},
      {"dynamics.friction", "of langevin and brownian", read_positive<part, &Dynamics::friction>,
       always("1"), has_friction},
      {"dynamics.rotational-friction", "of langevin and brownian",
       read_positive<part, &Dynamics::rotational_friction>, always("1"), has_friction},
      {"dynamics.thermostat-time", "of md, in tau", read_positive<part, &Dynamics::thermostat_time>,
       always("1"), is_md},
      {"dynamics.substeps", "of md for gay-berne: parts of a step, for the collisions alone",
       read_substeps, always("1"), [](const Study& s) { return is_md(s) && has_forces(s); }},
      {"dynamics.inertia", "of md and langevin: the moment of inertia, or solid", read_inertia,
       always("solid"), has_inertia},
      {"dynamics.soft-core", "in kT, or none: softens harder collisions, for longer steps",
       read_soft_core, always("none"), [](const Study& s) { return has_time(s) && has_forces(s); }},
      {"dynamics.moves", "of monte-carlo: local | reinsertion, for a dilute fluid", read_moves,
       always("local"), [](const Study& s) { return !has_time(s); }},
      {"dynamics.precision", "mixed | double",
       read_choice<part, &Dynamics::precision>({"mixed", "double"}), always("mixed")}};
}

}  // namespace torsamp::study
