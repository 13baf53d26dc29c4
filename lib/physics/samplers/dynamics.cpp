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

/// The steps from one act of the thermostat to the next.
constexpr int thermostat_period = 8;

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
    if (dynamics.method == Method::md) {
      thermostat_.emplace(study, origin.replica, shape.inertia, thermostat_period);
    }
    // The step is too long for a force that would move a body by its softness in one go.
    const Rule& rule = rules_.translation;
    const double mobility = rule.kick * (is_euler(dynamics) ? 1 : rule.drift * (1 + rule.keep));
    force_limit_ = std::min(shape.softness / mobility, largest_force);

    if (origin.state == nullptr) {
      draw_velocities(origin, translation.thermal_speed(), rotation.thermal_speed());
    }
    compute_forces(false);
  }

  void advance(std::int64_t steps) override {
    for (const std::int64_t end = step_ + steps; step_ < end;) {
      if (!thermostat_) stream_.fill_normal(step_, noise_);
      if (thermostat_ && step_ % thermostat_period == 0) {
        thermostat_->move(step_, rules_, forces_.internal, forces_.external, noise_, bodies_,
                          velocities_);
      } else {
        bodies_.kind->move(rules_, forces_.internal, forces_.external, noise_, bodies_,
                           velocities_);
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
