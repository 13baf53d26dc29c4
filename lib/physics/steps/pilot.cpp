#include "physics/steps/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "physics/models.hpp"
#include "physics/samplers/integrator.hpp"
#include "physics/steps/motion.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

/// The relative error in the temperature that a step may cause. The pilot knows the first to about
/// a factor of two and the second to a tenth, so these keep the true error under 1 %.
constexpr double allowed_by_errors = 0.003, allowed_by_drift = 0.007;

/// The pilot must survive this many times the stiffness that it finds in its one start, since other
/// replicas start tighter.
constexpr double pilot_margin = 2;

/// A larger system is cut down to about this many bodies, which feel the same forces.
constexpr double pilot_particles = 1000;

/// A run is measured this many times, at even intervals.
constexpr int pilot_windows = 20;

/// The same bodies at the same density in a narrower box. The last edge stays, since walls and the
/// field depend on it.
study::Study cut_down(study::Study study) {
  study::System& system = study.system;
  if (system.particles <= pilot_particles || (system.start && !system.ideal)) return study;
  system.start.reset();
  const int last = system.dimensions - 1;
  const double wanted = std::pow(pilot_particles / system.particles, 1.0 / last);
  const double narrowest = 3 * shape_of(study).cutoff;
  double share = 1;
  for (int axis = 0; axis < last; ++axis) {
    const double factor = system.ideal ? wanted : std::max(wanted, narrowest / system.box[axis]);
    system.box[axis] *= std::min(factor, 1.0);
    share *= std::min(factor, 1.0);
  }
  system.particles = std::llround(share * system.particles);
  return study;
}

class Pilot {
 public:
  /// Throws whatever the start throws.
  Pilot(study::Study study, const sampling::Field& field)
      : study_(std::move(study)), field_(field), bodies_(study_, 0) {
    study_.ensemble = {};
    study_.system.pressure = 0;
    study::Study at_rest = study_;  // Monte Carlo gives the start without trying a step on it
    at_rest.dynamics.method = study::Method::monte_carlo;
    bodies_ = bodies_of(*start(at_rest, field, 0, [] { return true; }));
    // About a tenth of a second. Bodies in a plane are cheaper, and collide less often.
    const double particle_steps = bodies_.dimensions == 2 ? 3e6 : 5e5;
    window_ = std::llround(std::clamp(particle_steps / bodies_.size() / pilot_windows, 1.0, 2e3));
  }

  /// If the run survives, the next one begins where it ended.
  bool survives(double step) {
    try {
      const auto run = launch(study_, step);
      run->advance(pilot_windows * window_);
      run->observe();
      bodies_ = bodies_of(*run);
      return true;
    } catch (const BlowUp&) {
      return false;
    }
  }

  /// Euler's drift spreads the bodies as if it were more noise, by Δt ⟨f²⟩ / (2 γ kT) of the true
  /// noise. This is the larger of those shares for translation and for rotation.
  double heating_by_drift(double step) {
    const auto run = launch(study_, step);
    Forces forces(study_, field_);
    const Columns zero(bodies_.coordinates(), bodies_.size());
    Columns total = zero;
    std::array<double, 2> sums{};  // of translation and rotation
    for (int k = 0; k < pilot_windows; ++k) {
      run->advance(window_);
      const Bodies bodies = bodies_of(*run);
      forces.list(bodies, 0);
      forces.compute(bodies);
      add_forces(bodies, forces.internal, forces.external, total);
      for (int c = 0; c < total.count(); ++c) {
        sums[c < bodies.dimensions ? 0 : 1] +=
            std::inner_product(total[c], total[c] + total.size(), total[c], 0.0);
      }
    }
    const Mobility mobility(study_.dynamics, forces.shape());
    const double drift = std::max(mobility.translation * sums[0] / bodies_.dimensions,
                                  mobility.rotation * sums[1] / (bodies_.dimensions - 1));
    return step * drift / (2 * study_.system.temperature * pilot_windows * bodies_.size());
  }

  /// Errors of the step make the energy wander, most of all where a force jumps. In equilibrium a
  /// mean gain of g kT comes with a mean square of (2g + g²) kT², which is far easier to measure.
  /// The bodies heat until friction or the thermostat carries that gain away.
  double heating_by_errors(double step) {
    study::Study isolated = study_;
    isolated.dynamics.method = study::Method::langevin;
    isolated.dynamics.friction = isolated.dynamics.rotational_friction = 0;
    double square = 0;
    for (int k = 0; k < pilot_windows; ++k) {
      const auto run = launch(isolated, step);
      const double before = energy_in_next_step(*run);
      run->advance(window_ - 1);
      const double change = (energy_in_next_step(*run) - before) / study_.system.temperature;
      square += change * change / pilot_windows;
      bodies_ = bodies_of(*run);
    }
    const double gain = std::sqrt(1 + square) - 1;
    return gain / (window_ * step * bodies_.size() * cooling_rate());
  }

 private:
  /// Each run has new velocities and noise.
  std::unique_ptr<Simulation> launch(study::Study study, double step) {
    study.dynamics.time_step = step;
    return make_fixed_steps({study, field_, runs_++, bodies_}, [] { return ""; });
  }

  Bodies bodies_of(const Simulation& run) const {
    return saved_bodies(study_, run.save(), "bodies");
  }

  /// Takes a step, and gives the total energy half way through it, where the velocities are known.
  double energy_in_next_step(Simulation& run) const {
    const auto potential = [&] {
      const Bodies bodies = bodies_of(run);
      Columns in_field(1, bodies.size());
      ExternalField(field_).energies(bodies, in_field[0]);
      return std::accumulate(in_field[0], in_field[0] + bodies.size(), run.observe().energy);
    };
    double twice = potential();
    run.advance(1);
    twice += potential();
    const std::vector<double> velocities = run.save().at("velocities");
    const Mobility mobility(study_.dynamics, shape_of(study_));
    for (std::size_t k = 0; k < velocities.size(); ++k) {
      const int c = bodies_.first_moving() + static_cast<int>(k % bodies_.moving());
      twice += velocities[k] * velocities[k] / mobility.of(c, bodies_.dimensions);
    }
    return twice / 2;
  }

  /// The energy that a body loses in unit time, for each unit by which its kT is too high.
  double cooling_rate() const {
    const study::Dynamics& dynamics = study_.dynamics;
    const int shifts = bodies_.dimensions - bodies_.first_moving(), turns = bodies_.dimensions - 1;
    if (dynamics.method == study::Method::md) {
      return (shifts + turns) / (2 * dynamics.thermostat_time);
    }
    return shifts * dynamics.friction +
           turns * dynamics.rotational_friction / shape_of(study_).inertia;
  }

  study::Study study_;
  const sampling::Field& field_;
  Bodies bodies_;
  std::int64_t window_;  // steps
  std::int64_t runs_ = 0;
};

/// Nothing if the bodies jam, which the replicas then report themselves.
std::optional<Pilot> pilot_for(const study::Study& study, const sampling::Field& field) {
  try {
    try {
      return Pilot(cut_down(study), field);
    } catch (const support::InputError&) {  // an aligned start may fit the whole box alone
      return Pilot(study, field);
    }
  } catch (const BlowUp&) {
    return std::nullopt;
  }
}

}  // namespace

double shortened_by_pilot(const study::Study& study, const sampling::Field& field, double step) {
  std::optional<Pilot> pilot = pilot_for(study, field);
  if (!pilot) return step;
  // Stiffness and heating both count with the step's square under inertia, and else with the step.
  const bool overdamped = study.dynamics.method == study::Method::brownian;
  const auto scaled = [&](double factor) {
    return step * (overdamped ? factor : std::sqrt(factor));
  };
  constexpr int most_tries = 100;  // which span all forces that single precision can hold
  for (int k = 0; k < most_tries; ++k, step = scaled(1 / 1.5)) {
    if (!pilot->survives(scaled(pilot_margin))) continue;
    if (overdamped && !is_euler(study.dynamics)) return step;  // it has no error of first order
    try {
      const double excess = overdamped ? pilot->heating_by_drift(step) / allowed_by_drift
                                       : pilot->heating_by_errors(step) / allowed_by_errors;
      return excess > 1 ? scaled(1 / excess) : step;
    } catch (const BlowUp&) {
      continue;
    }
  }
  support::refuse("dynamics.time-step: no step is short enough for the forces in system.start");
}

}  // namespace torsamp::physics
