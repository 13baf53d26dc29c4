#include "physics/simulation.hpp"

#include <algorithm>
#include <cmath>

#include "physics/field/expansion.hpp"
#include "physics/forces.hpp"
#include "physics/models.hpp"
#include "physics/starts/starts.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace torsamp::physics {
namespace {

void check_box(const study::Study& study, const Shape& shape) {
  const study::System& system = study.system;
  const auto [shortest, longest] =
      std::minmax_element(system.box.begin(), system.box.begin() + system.dimensions);
  const double room = sampling::Box{system.box}.volume() / shape.volume;
  if (!system.start && system.particles > room) {
    support::refuse(
        "system.particles: {} bodies cannot fit into system.box, which holds at most {}",
        system.particles, std::floor(room));
  }
  if (2 * shape.cutoff > *shortest) {
    support::refuse(
        "system.box: the cutoff of {}, {:g}, is over half of the edge {:g}; every edge must be at "
        "least {:g}",
        system.model, shape.cutoff, *shortest, 2 * shape.cutoff);
  }
  // Single precision resolves 2^-32 of an edge.
  const bool mixed = study.dynamics.precision == study::Precision::mixed;
  if (const double most = (mixed ? 1e5 : 1e9) * shape.softness; *longest > most) {
    support::refuse("system.box: an edge over {:g} blurs the positions of these bodies{}", most,
                    mixed ? "; set dynamics.precision to double" : "");
  }
}

}  // namespace

sampling::Field check(const study::Study& study) {
  if (const auto kernel = make_kernel(study)) check_box(study, kernel->shape());
  sampling::Field field =
      expand_field(study.system.field, study.system.dimensions, study.sampling.polar);
  if (study.system.start && study.system.offers == study::Offers::forces_and_energies) {
    support::require_memory(estimated_memory(study), "system.start");
    forces_at_start(study, {});
  }
  return field;
}

double estimated_memory(const study::Study& study) {
  const study::System& system = study.system;
  const double particles = system.particles;
  double per_particle = 200 * system.dimensions;  // with a saved state and a sample
  if (const auto kernel = make_kernel(study)) {
    const double range = 1.2 * padded_reach(kernel->shape(), system.box);
    const double share =
        std::pow(1.8 * range, system.dimensions) / sampling::Box{system.box}.volume();
    per_particle += 300 + 2 * sizeof(std::uint32_t) * std::min(share, 1.0) * particles / 2;
  }
  return per_particle * particles;
}

std::unique_ptr<Simulation> start(const study::Study& study, const sampling::Field& field,
                                  std::int64_t replica, const std::function<bool()>& keep_going) {
  std::optional<Bodies> bodies = study.system.start ? Bodies(study, study.system.start->values)
                                                    : random_start(study, replica, keep_going);
  return bodies ? model_of(study).make_sampler({study, field, replica, std::move(*bodies)})
                : nullptr;
}

std::unique_ptr<Simulation> resume(const study::Study& study, const sampling::Field& field,
                                   std::int64_t replica, const State& state) {
  const std::size_t values = study.system.particles * coordinates_in(study.system.dimensions);
  return model_of(study).make_sampler(
      {study, field, replica, Bodies(study, saved(state, "bodies", values)), &state});
}

}  // namespace torsamp::physics
