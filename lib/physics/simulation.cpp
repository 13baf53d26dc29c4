#include "physics/simulation.hpp"

#include <algorithm>
#include <cmath>

#include "physics/models.hpp"
#include "physics/starts/starts.hpp"

namespace torsamp::physics {

double estimated_memory(const study::Study& study) {
  const study::System& system = study.system;
  const double particles = system.particles;
  double per_particle = 200 * system.dimensions;  // with a saved state and a sample
  if (!system.ideal) {
    const double range = 1.2 * padded_reach(shape_of(study), system.box);
    const double share = std::pow(1.8 * range, system.dimensions) / box_of(study).volume();
    per_particle += 300 + 2 * sizeof(std::uint32_t) * std::min(share, 1.0) * particles / 2;
  }
  // A trial volume has forces and lists of its own, and so have substeps.
  const bool twice = system.pressure > 0 || study.dynamics.substeps > 1;
  return (twice ? 2 : 1) * per_particle * particles;
}

std::unique_ptr<Simulation> start(const study::Study& study, const sampling::Field& field,
                                  std::int64_t replica, const std::function<bool()>& keep_going) {
  std::optional<Bodies> bodies;
  if (study.system.start) {
    bodies.emplace(study, study.system.start->values);
  } else if (study.system.aligned) {
    bodies = aligned_start(study, field.walls, replica);
  } else {
    bodies = random_start(study, field.walls, replica, keep_going);
  }
  return bodies ? model_of(study).make_sampler({study, field, replica, std::move(*bodies)})
                : nullptr;
}

std::unique_ptr<Simulation> resume(const study::Study& study, const sampling::Field& field,
                                   std::int64_t replica, const State& state) {
  return model_of(study).make_sampler(
      {study, field, replica, saved_bodies(study, state, "bodies"), &state});
}

}  // namespace torsamp::physics
