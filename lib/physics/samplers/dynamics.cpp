#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "physics/samplers/integrator.hpp"
#include "physics/samplers/thermostat.hpp"

namespace torsamp::physics {
namespace {

using study::Method;

/// Bodies that start squeezed together blow up within this many steps, if at all.
constexpr std::int64_t steps_to_unjam = 10;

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
};

class FixedSteps final : public Integrator {
 public:
  FixedSteps(Origin origin, std::function<std::string()> advice)
      : Integrator(origin, origin.study),
        advice_(std::move(advice)),
        noise_(bodies_.moving(), bodies_.size()),
        overdamped_(origin.study.dynamics.method == Method::brownian),
        random_start_(!origin.study.system.start && !origin.study.system.aligned &&
                      !origin.study.system.ideal) {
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
    }
    compute_forces(false);
  }

  void advance(std::int64_t steps) override {
    for (const std::int64_t end = step_ + steps; step_ < end;) {
      if (!thermostat_) stream_.fill_normal(step_, noise_);
      if (thermostat_ && step_ % Thermostat::period == 0) {
        move_with_thermostat();
      } else {
        move(rules_);
      }
      ++step_;
      compute_forces(step_ == end);
      if (barostat_ && step_ % steps_per_volume_move == 0) move_volume(rules_, force_limit_);
    }
  }

  const sampling::Frame& observe() override {
    try {
      return forces_.frame(bodies_, step_);
    } catch (const BlowUp& error) {  // its words end by blaming the step
      throw BlowUp(step_, error.what() + advice_());
    }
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

  void compute_forces(bool observed) {
    if (forces_.compute(bodies_, force_limit_, observed)) return;
    const char* cause = step_ == 0 ? "; the start is too tight for dynamics.time-step"
                                   : "; dynamics.time-step is likely too long";
    const char* cure =
        overdamped_ ? " (method = md, or a higher rotational-friction, allows longer steps)" : "";
    const char* jam = random_start_ && step_ <= steps_to_unjam
                          ? "; or the random start has jammed, which system.start = aligned avoids"
                          : "";
    throw BlowUp(step_, fmt::format("{}{}{}{}{}", forces_.fault(), cause, advice_(), cure, jam));
  }

  std::function<std::string()> advice_;
  std::optional<Thermostat> thermostat_;
  Columns noise_;
  bool overdamped_, random_start_;
  Step rules_;
  double force_limit_;
};

}  // namespace

std::unique_ptr<Simulation> make_fixed_steps(Origin origin, std::function<std::string()> advice) {
  return std::make_unique<FixedSteps>(std::move(origin), std::move(advice));
}

}  // namespace torsamp::physics
