#include "physics/samplers/thermostat.hpp"

#include <cmath>

namespace torsamp::physics {
namespace {

/// Those of one kind of motion: `count` columns from `first` on.
struct Velocities {
  int first, count;
  double speed;
  bool on_sphere;  // the columns are du/dt, whose part along u does not count
};

double sum_of_squares(const Columns& v, const Velocities& part, const Bodies& bodies) {
  double sum = 0;
  for (std::size_t i = 0; i < v.size(); ++i) {
    double square = 0, radial = 0;
    for (int k = 0; k < part.count; ++k) {
      square += v[part.first + k][i] * v[part.first + k][i];
      if (part.on_sphere) radial += v[part.first + k][i] * bodies[Bodies::u + k][i];
    }
    sum += square - radial * radial;
  }
  return sum;
}

}  // namespace

Thermostat::Thermostat(const study::Study& study, std::int64_t replica, double inertia, int period)
    : noise_(study, replica, Purpose::noise),
      redraws_(study, replica, Purpose::redraws),
      translation_speed_(std::sqrt(study.system.temperature)),
      rotation_speed_(std::sqrt(study.system.temperature / inertia)) {
  const double rate = period * study.dynamics.time_step / study.dynamics.thermostat_time;
  keep_ = std::exp(-rate / 2);
  redraw_chance_ = -std::expm1(-rate / (study.system.ideal ? 1 : study.system.particles));
}

// Only half way through a flight are velocities independent of the forces. A thermostat that acts
// at either end destroys their correlation, which is a bias of first order in the step.
void Thermostat::move(std::int64_t step, Step rules, const Columns& internal,
                      const Columns& external, Columns& noise, Bodies& bodies,
                      Columns& velocities) const {
  rules.translation.drift /= 2;
  rules.rotation.drift /= 2;
  bodies.kind->move(rules, internal, external, noise, bodies, velocities);
  apply(step, bodies, velocities, noise);
  rules.translation.kick = rules.rotation.kick = 0;
  bodies.kind->move(rules, internal, external, noise, bodies, velocities);
}

void Thermostat::apply(std::int64_t step, const Bodies& bodies, Columns& velocities,
                       Columns& noise) const {
  noise_.fill_normal(step, noise);
  const bool redraw = redraws_.uniform(step) < redraw_chance_;
  const double keep = redraw ? 0 : keep_;
  const int shifted = bodies.dimensions - bodies.first_moving();
  // Translation and rotation are scaled apart, since a finite step heats them unequally.
  for (const Velocities& part :
       {Velocities{0, shifted, translation_speed_, false},
        {shifted, noise.count() - shifted, rotation_speed_, noise.count() - shifted > 1}}) {
    // The kinetic energy takes the value that a Langevin step would give it.
    const double strength = std::sqrt(1 - keep * keep) * part.speed;
    double *v = velocities[part.first], *langevin = noise[part.first];
    const std::size_t size = part.count * noise.stride();
    for (std::size_t k = 0; k < size; ++k) langevin[k] = keep * v[k] + strength * langevin[k];
    const double now = sum_of_squares(velocities, part, bodies);
    const double scale = now > 0 ? std::sqrt(sum_of_squares(noise, part, bodies) / now) : 1;
    for (std::size_t k = 0; k < size; ++k) v[k] = redraw ? langevin[k] : scale * v[k];
  }
}

}  // namespace torsamp::physics
