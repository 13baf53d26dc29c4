#include "physics/steps/choice.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "physics/models.hpp"
#include "physics/samplers/integrator.hpp"
#include "physics/steps/adaptive.hpp"
#include "physics/steps/motion.hpp"
#include "physics/steps/pilot.hpp"
#include "physics/steps/stiffness.hpp"
#include "study/decisions.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::physics {
namespace {

/// The step must bear a collision of this many kT. One in 1e17 is as hard, which is more than any
/// campaign has.
constexpr double hardest_collision = 40;

/// The most that a rate may be in units of the step: Δt² λ under inertia, and otherwise Δt λ.
struct StepLimits {
  double collision;  // for the stiffness of the hardest collision
  double field;      // for that of the field, which bodies feel all the time
  double turning;    // for kT times the mobility of rotation, as steps on a sphere must be small
};

/// The leapfrog is unstable from 4 on, and a Brownian step from 2 on. That only throws a rounded
/// body out of its collision, but flat faces rock ever harder from one corner to the other.
/// docs/time-steps.md has the margins that these limits leave.
StepLimits limits_of(const study::Dynamics& dynamics, const Shape& shape) {
  // A thermostat that acts once in half a swing would always find a rotor at rest, and not cool it.
  if (dynamics.method == study::Method::md) return {3, 0.05, 0.01};
  if (dynamics.method == study::Method::langevin) return {3, 0.25, 0.01};
  if (is_euler(dynamics)) return {3, 0.1, 0.001};
  const bool has_flat_faces = shape.outline.half_width > 0;
  return {has_flat_faces ? 3.0 : 5.5, 0.1, 0.005};
}

double interval_in_time(const study::Study& study) {
  return static_cast<double>(study.sampling.interval) * study.dynamics.time_step;
}

/// Replicas tend to blow up together, and one pilot serves them all.
double remembered_safe_step(const study::Study& study, const sampling::Field& field) {
  static std::mutex mutex;
  static std::map<std::map<std::string, std::string>, double> known;
  const std::scoped_lock lock(mutex);
  if (!known.contains(study.physics)) known.emplace(study.physics, safe_step(study, field));
  return known.at(study.physics);
}

}  // namespace

double safe_step(const study::Study& study, const sampling::Field& field) {
  const double kt = study.system.temperature;
  const Shape shape = shape_of(study);
  const StepLimits limits = limits_of(study.dynamics, shape);
  const double rate =
      std::max({collision_stiffness(study, field.walls, hardest_collision * kt) / limits.collision,
                field_stiffness(study, field) / limits.field,
                kt * Mobility(study.dynamics, shape).rotation / limits.turning});
  const bool overdamped = study.dynamics.method == study::Method::brownian;
  return shortened_by_pilot(study, field, 1 / (overdamped ? rate : std::sqrt(rate)));
}

void settle_step(study::Study& study, const sampling::Description* begun) {
  if (!study.dynamics.chooses_step) return;
  const bool adaptive = study.dynamics.scheme == study::Scheme::adaptive;
  const std::string name = adaptive ? "longest step" : "time-step";
  const auto stored = begun != nullptr ? study::decision(begun->provenance, name) : std::nullopt;
  const double interval = interval_in_time(study);
  double parts = 0;
  if (stored) {
    parts = std::round(interval / support::parse_number(*stored, "the stored " + name));
  } else {
    const sampling::Field field = check(study);
    const double step = adaptive ? longest_adaptive_step(study) : safe_step(study, field);
    parts = std::ceil(interval / step * (1 - 1e-9));  // rounding must not add a step
  }
  parts = std::max(1.0, parts);
  if (!(parts * static_cast<double>(study.sampling.steps()) <= support::max_steps)) {
    support::refuse(
        "sampling.time: with the step of {:.3g} that this system needs, it is over the limit of "
        "{:g} steps",
        interval / parts, static_cast<double>(support::max_steps));
  }
  study.divide_step(std::llround(parts));
  study::record_decision(study, name, fmt::format("{}", study.dynamics.time_step));
}

std::string advice_on_step(const study::Study& study, const sampling::Field& field) {
  const study::Dynamics& dynamics = study.dynamics;
  const double most = std::min(remembered_safe_step(study, field), dynamics.time_step / 2);
  const double whole = dynamics.chooses_step ? interval_in_time(study) : dynamics.time_step;
  for (double decade = 1;; decade *= 10) {
    for (const double parts : {2, 4, 5, 8, 10}) {  // these leave a short decimal
      if (const double step = whole / (parts * decade); step <= most) {
        return fmt::format("; set it to {:.12g}{}", step,
                           dynamics.chooses_step ? "" : " or to auto");
      }
    }
  }
}

}  // namespace torsamp::physics
