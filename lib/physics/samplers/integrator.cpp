#include "physics/samplers/integrator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "physics/steps/adaptive.hpp"
#include "physics/steps/choice.hpp"

namespace torsamp::physics {
namespace {

/// The mean square displacement of a free coordinate.
double free_spread(const study::Study& study, double mass, double friction, double time) {
  const double kt = study.system.temperature;
  const double diffusion = 2 * kt * time / friction, flight = kt / mass * time * time;
  if (study.dynamics.method == study::Method::brownian) return diffusion;
  return study.dynamics.method == study::Method::md ? flight : std::min(diffusion, flight);
}

/// A thick skin lists more pairs and a thin one lists more often. This is the skin of least cost in
/// a rough model, in units of the time for one pair; it may depend on the study alone.
double best_skin(const study::Study& study, const Shape& shape) {
  const Bodies empty(study, 0);
  const study::Dynamics& dynamics = study.dynamics;
  const auto size = static_cast<double>(study.system.particles);
  const double reach = padded_reach(shape, empty.periods());
  const double fastest = std::sqrt(2 * std::log(size + 1) + empty.dimensions);
  // In a large box a search visits several shafts of cells, and leaves the cache.
  const double listing = size > 2000 ? 3 : 1;
  double best = 0, least = HUGE_VAL;
  for (int k = 0; k < 50; ++k) {
    const double steps = std::pow(1.2, k), time = steps * dynamics.time_step;
    const double turn = free_spread(study, shape.inertia, dynamics.rotational_friction, time);
    const double spread =
        free_spread(study, 1, dynamics.friction, time) + shape.lever * shape.lever * turn;
    const double skin = std::min(2 * fastest * std::sqrt(spread), reach);
    double pairs = size / 2;
    for (int axis = 0; axis < empty.dimensions; ++axis) {
      pairs *= 1.65 * (reach - shape.lever + skin) / empty.box[axis];
    }
    const double cost = pairs + listing * (12 + 0.5 * pairs) / steps;
    if (cost < least) least = cost, best = skin;
    if (skin == reach) break;
  }
  return best;
}

}  // namespace

Integrator::Integrator(Origin& origin, const study::Study& paced)
    : Sampler(origin),
      forces_(origin.study, origin.field),
      stream_(origin.study, origin.replica, Purpose::noise),
      velocities_(is_euler(origin.study.dynamics) ? 0 : bodies_.moving(), bodies_.size()) {
  const study::Study& study = origin.study;
  if (const int count = velocities_.count(); origin.state != nullptr && count > 0) {
    velocities_.set_rows(saved(*origin.state, "velocities", count * bodies_.size()), count);
  }
  if (!study.system.ideal) {
    skin_ = best_skin(paced, forces_.shape());
    forces_.list(origin.state ? saved_bodies(study, *origin.state, "listed") : bodies_, skin_);
  }
  if (barostat_) trial_forces_.emplace(study, origin.field);
}

State Integrator::save() const {
  State state = Sampler::save();
  if (velocities_.count() > 0) state["velocities"] = velocities_.rows(velocities_.count());
  if (forces_.listed().size() > 0) state["listed"] = forces_.listed().rows();
  return state;
}

void Integrator::draw_velocities(const Origin& origin, double of_translation, double of_rotation) {
  Stream(origin.study, origin.replica, Purpose::velocities).fill_normal(0, velocities_);
  for (int c = 0; c < velocities_.count(); ++c) {
    const bool turns = bodies_.first_moving() + c >= bodies_.dimensions;
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      velocities_[c][i] *= turns ? of_rotation : of_translation;
    }
  }
}

void Integrator::move_volume(const Step& rules, double force_limit) {
  if (!barostat_ || !trial_forces_) return;
  Forces& other = *trial_forces_;
  const auto pair_energy = [&](const Bodies& trial) {
    other.list(trial, skin_);
    return other.compute(trial, force_limit) ? other.pair_energy() : HUGE_VAL;
  };
  if (!barostat_->move(bodies_, step_, forces_.pair_energy(), pair_energy)) return;
  // The move comes half way through the next kick, whose first half is thus by the old forces.
  for (int k = 0, c = bodies_.first_moving(); k < velocities_.count(); ++k, ++c) {
    const double half = (c < bodies_.dimensions ? rules.translation : rules.rotation).kick / 2;
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      velocities_[k][i] += half * (forces_.internal[c][i] + forces_.external[c][i] -
                                   other.internal[c][i] - other.external[c][i]);
    }
  }
  std::swap(forces_, other);
}

std::unique_ptr<Simulation> make_sampler_by_method(Origin origin) {
  const study::Dynamics& dynamics = origin.study.dynamics;
  if (dynamics.method == study::Method::monte_carlo) return make_monte_carlo(std::move(origin));
  if (dynamics.scheme == study::Scheme::adaptive) return make_adaptive(std::move(origin));
  if (dynamics.substeps > 1) return make_substeps(std::move(origin));
  auto advice = [study = origin.study, field = origin.field] {
    return advice_on_step(study, field);
  };
  return make_fixed_steps(std::move(origin), std::move(advice));
}

}  // namespace torsamp::physics
