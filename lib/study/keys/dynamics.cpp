#include "study/keys/readers.hpp"

namespace torsamp::study {
namespace {

bool has_time(const Study& s) { return s.dynamics.method != Method::monte_carlo; }
bool is_brownian(const Study& s) { return s.dynamics.method == Method::brownian; }
bool has_friction(const Study& s) {
  return s.dynamics.method == Method::langevin || is_brownian(s);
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

}  // namespace torsamp::study
