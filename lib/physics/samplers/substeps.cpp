// Molecular dynamics with two time steps: Tuckerman, Berne and Martyna's RESPA. The far part of the
// potential gives one kick in a step, and all else one in each substep.
#include <algorithm>
#include <cmath>

#include "physics/samplers/integrator.hpp"
#include "physics/samplers/thermostat.hpp"
#include "physics/split_forces.hpp"

namespace torsamp::physics {
namespace {

/// Between two far kicks, a body that leans on another moves on a parabola, which biases the
/// torques by several per cent at either end and in the middle. It has its mean position at this
/// share of the way, (1 - 1/√3)/2. So steps begin and end there, and the far kick lies within them.
constexpr double gauss_point = 0.2113;

class Substeps final : public Integrator {
 public:
  explicit Substeps(Origin origin)
      : Integrator(origin, origin.study),
        split_(origin.study, origin.field),
        thermostat_(origin.study, origin.replica, forces_.shape().inertia, 1),
        scratch_(bodies_.moving(), bodies_.size()),
        substeps_(origin.study.dynamics.substeps),
        phase_(static_cast<int>(std::lround(gauss_point * substeps_))) {
    const double dt = origin.study.dynamics.time_step / substeps_;
    const double inertia = forces_.shape().inertia, kt = origin.study.system.temperature;
    rules_ = {{.kick = dt, .drift = dt / 2, .keep = 1},
              {.kick = dt / inertia, .drift = dt / 2, .keep = 1}};
    force_limit_ = std::min(forces_.shape().softness / (dt * dt), largest_force);
    if (origin.state == nullptr) draw_velocities(origin, std::sqrt(kt), std::sqrt(kt / inertia));
    split_.list(forces_.listed());
    compute_forces();
  }

  void advance(std::int64_t steps) override {
    for (const std::int64_t end = step_ + steps; step_ < end; ++step_) {
      // The thermostat acts half way between two far kicks, or by turns just before and after that.
      const auto middle = (substeps_ - 1 + step_ % 2) / 2;
      for (int k = 0; k < substeps_; ++k) {
        if (phase_ == middle) {
          thermostat_.move(step_, rules_, split_.internal, split_.external, scratch_, bodies_,
                           velocities_);
        } else {
          bodies_.kind->move(rules_, split_.internal, split_.external, scratch_, bodies_,
                             velocities_);
        }
        phase_ = (phase_ + 1) % substeps_;
        if (phase_ == 0) split_.list(bodies_);
        compute_forces();
      }
    }
  }

  /// A sample has the torques of the whole potential, which no substep needs.
  const sampling::Frame& observe() override {
    forces_.list(bodies_, 0);
    if (!forces_.compute(bodies_, force_limit_, true)) blow_up();
    frame_ = forces_.frame(bodies_, step_);
    if (frame_.softened_pairs) frame_.softened_pairs = split_.softened() / bodies_.size();
    return frame_;
  }

  State save() const override {
    State state = Integrator::save();
    state["listed"] = split_.listed().rows();
    return state;
  }

 private:
  void compute_forces() {
    if (!split_.compute(bodies_, force_limit_, phase_ == 0)) blow_up();
  }

  [[noreturn]] void blow_up() {
    forces_.list(bodies_, 0);
    forces_.compute(bodies_, force_limit_);
    throw BlowUp(step_, forces_.fault() +
                            "; dynamics.time-step is likely too long; halve it, or raise "
                            "dynamics.substeps");
  }

  SplitForces split_;
  Thermostat thermostat_;
  Columns scratch_;
  int substeps_, phase_;  // the substeps in a step, and those since the last far kick
  Step rules_;
  double force_limit_;
  sampling::Frame frame_;
};

}  // namespace

std::unique_ptr<Simulation> make_substeps(Origin origin) {
  return std::make_unique<Substeps>(std::move(origin));
}

}  // namespace torsamp::physics
