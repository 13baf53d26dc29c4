#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "physics/forces.hpp"
#include "physics/random.hpp"
#include "physics/samplers/sampler.hpp"
#include "physics/samplers/thermostat.hpp"

namespace torsamp::physics {
namespace {

using study::Method;

/// A move of the volume needs a new neighbour list, and so costs as much as several steps.
constexpr int steps_per_volume_move = 20;

bool is_euler(const study::Dynamics& dynamics) {
  return dynamics.method == Method::brownian && dynamics.scheme == study::Scheme::euler;
}

/// One kind of motion, translation or rotation.
struct Freedom {
  double mass, friction, kt;
  study::Dynamics dynamics;

  Freedom(const study::Study& study, double inertia, double gamma)
      : mass(inertia), friction(gamma), kt(study.system.temperature), dynamics(study.dynamics) {
    // Leimkuhler and Matthews' x += Δt f/γ + √(2 kT Δt/γ) (R + R')/2 is the Langevin step with this
    // mass, whose velocity carries R' over to the next step. In that form it works on the sphere.
    if (dynamics.method == Method::brownian) mass = friction * dynamics.time_step / 2;
  }

  double thermal_speed() const { return std::sqrt(kt / mass); }

  Rule rule() const {
    const double dt = dynamics.time_step;
    if (is_euler(dynamics)) {
      return {.kick = dt / friction, .noise = std::sqrt(2 * kt * dt / friction)};
    }
    // Grønbech-Jensen and Farago's scheme, with the two half kicks of successive steps as one.
    // Without friction it is the leapfrog.
    const double alpha = dynamics.method == Method::md ? 0 : friction * dt / (2 * mass);
    return {.kick = dt / mass,
            .drift = dt / 2,
            .keep = (1 - alpha) / (1 + alpha),
            .noise = 2 * std::sqrt(alpha) / (1 + alpha) * thermal_speed()};
  }

  /// The mean square displacement of a free coordinate.
  double spread(double time) const {
    const double diffusion = 2 * kt * time / friction, flight = kt / mass * time * time;
    if (dynamics.method == Method::brownian) return diffusion;
    return dynamics.method == Method::md ? flight : std::min(diffusion, flight);
  }
};

/// A thick skin lists more pairs and a thin one lists more often. This is the skin of least cost in
/// a rough model, in units of the time for one pair; it may depend on the study alone.
double best_skin(const Bodies& bodies, const Shape& shape, const Freedom& translation,
                 const Freedom& rotation) {
  const double reach = padded_reach(shape, bodies.periods());
  const double fastest = std::sqrt(2 * std::log(bodies.size() + 1.0) + bodies.dimensions);
  double best = 0, least = HUGE_VAL;
  for (int k = 0; k < 50; ++k) {
    const double steps = std::pow(1.2, k), time = steps * translation.dynamics.time_step;
    const double spread =
        translation.spread(time) + shape.lever * shape.lever * rotation.spread(time);
    const double skin = std::min(2 * fastest * std::sqrt(spread), reach);
    double pairs = bodies.size() / 2.0;
    for (int axis = 0; axis < bodies.dimensions; ++axis) {
      pairs *= 1.65 * (reach - shape.lever + skin) / bodies.box[axis];
    }
    const double cost = pairs + (12 + 0.5 * pairs) / steps;
    if (cost < least) least = cost, best = skin;
    if (skin == reach) break;
  }
  return best;
}

class Dynamics final : public Sampler {
 public:
  explicit Dynamics(Origin origin)
      : Sampler(origin),
        forces_(origin.study, origin.field),
        noise_stream_(origin.study, origin.replica, Purpose::noise),
        noise_(bodies_.moving(), bodies_.size()),
        velocities_(is_euler(origin.study.dynamics) ? 0 : noise_.count(), bodies_.size()),
        overdamped_(origin.study.dynamics.method == Method::brownian) {
    const study::Study& study = origin.study;
    const study::Dynamics& dynamics = study.dynamics;
    const Shape shape = forces_.shape();
    const Freedom translation(study, 1, dynamics.friction);
    const Freedom rotation(study, shape.inertia, dynamics.rotational_friction);
    rules_ = {translation.rule(), rotation.rule()};
    if (dynamics.method == Method::md) thermostat_.emplace(study, origin.replica, shape.inertia);
    // The step is too long for a force that would move a body by its softness in one go.
    const Rule& rule = rules_.translation;
    const double mobility = rule.kick * (is_euler(dynamics) ? 1 : rule.drift * (1 + rule.keep));
    force_limit_ = std::min(shape.softness / mobility, largest_force);

    if (origin.state == nullptr) {
      Stream(study, origin.replica, Purpose::velocities).fill_normal(0, velocities_);
      for (int c = 0; c < velocities_.count(); ++c) {
        const bool turns = bodies_.first_moving() + c >= bodies_.dimensions;
        const double speed = (turns ? rotation : translation).thermal_speed();
        for (std::size_t i = 0; i < bodies_.size(); ++i) velocities_[c][i] *= speed;
      }
    } else if (const int count = velocities_.count(); count > 0) {
      velocities_.set_rows(saved(*origin.state, "velocities", count * bodies_.size()), count);
    }
    if (!study.system.ideal) {
      skin_ = best_skin(Bodies(study, bodies_.size()), shape, translation, rotation);
      forces_.list(origin.state ? saved_bodies(study, *origin.state, "listed") : bodies_, skin_);
    }
    if (barostat_) trial_forces_.emplace(study, origin.field);
    compute_forces(false);
  }

  void advance(std::int64_t steps) override {
    for (const std::int64_t end = step_ + steps; step_ < end;) {
      if (!thermostat_) noise_stream_.fill_normal(step_, noise_);
      if (thermostat_ && step_ % Thermostat::period == 0) {
        move_with_thermostat();
      } else {
        move(rules_);
      }
      ++step_;
      compute_forces(step_ == end);
      if (barostat_ && step_ % steps_per_volume_move == 0) move_volume();
    }
  }

  const sampling::Frame& observe() override { return forces_.frame(bodies_, step_); }

  State save() const override {
    State state = Sampler::save();
    if (velocities_.count() > 0) state["velocities"] = velocities_.rows(velocities_.count());
    if (forces_.listed().size() > 0) state["listed"] = forces_.listed().rows();
    return state;
  }

 private:
  void move(const Step& rules) {
    bodies_.kind->move(rules, forces_.internal, forces_.external, noise_, bodies_, velocities_);
  }

  // Only half way through a flight are velocities independent of the forces. A thermostat that
  // acts at either end destroys their correlation, which is a bias of first order in the step.
  void move_with_thermostat() {
    Step half = rules_;
    half.translation.drift /= 2;
    half.rotation.drift /= 2;
    move(half);
    thermostat_->apply(step_, bodies_, velocities_, noise_);
    half.translation.kick = half.rotation.kick = 0;
    move(half);
  }

  void move_volume() {
    Forces& other = *trial_forces_;
    const auto pair_energy = [&](const Bodies& trial) {
      other.list(trial, skin_);
      return other.compute(trial, force_limit_) ? other.pair_energy() : HUGE_VAL;
    };
    if (!barostat_->move(bodies_, step_, forces_.pair_energy(), pair_energy)) return;
    // The move comes half way through the next kick, whose first half is thus by the old forces.
    for (int k = 0, c = bodies_.first_moving(); k < velocities_.count(); ++k, ++c) {
      const double half = (c < bodies_.dimensions ? rules_.translation : rules_.rotation).kick / 2;
      for (std::size_t i = 0; i < bodies_.size(); ++i) {
        velocities_[k][i] += half * (forces_.internal[c][i] + forces_.external[c][i] -
                                     other.internal[c][i] - other.external[c][i]);
      }
    }
    std::swap(forces_, other);
  }

  void compute_forces(bool observed) {
    if (forces_.compute(bodies_, force_limit_, observed)) return;
    const char* cause = step_ == 0 ? "; the start is too tight for dynamics.time-step"
                                   : "; dynamics.time-step is likely too long";
    const char* cure = overdamped_ ? " (a higher dynamics.rotational-friction allows longer)" : "";
    throw BlowUp(step_, forces_.fault() + cause + cure);
  }

  Forces forces_;
  std::optional<Forces> trial_forces_;  // for moves of the volume
  Stream noise_stream_;
  std::optional<Thermostat> thermostat_;
  Columns noise_, velocities_;  // velocities are those before the step's kick
  bool overdamped_;
  Step rules_;
  double force_limit_, skin_ = 0;
};

}  // namespace

std::unique_ptr<Simulation> make_sampler_by_method(Origin origin) {
  if (origin.study.dynamics.method == Method::monte_carlo)
    return make_monte_carlo(std::move(origin));
  return std::make_unique<Dynamics>(std::move(origin));
}

}  // namespace torsamp::physics
