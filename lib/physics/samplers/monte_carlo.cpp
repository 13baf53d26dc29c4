#include "physics/samplers/monte_carlo.hpp"

#include <algorithm>

#include "physics/forces.hpp"
#include "physics/samplers/reinserter.hpp"

namespace torsamp::physics {
namespace {

/// For a model that offers forces, or nothing. They are computed only for a sample.
class SmoothMonteCarlo final : public MonteCarlo {
 public:
  explicit SmoothMonteCarlo(Origin& origin)
      : MonteCarlo(origin), forces_(origin.study, origin.field) {
    if (origin.study.dynamics.moves == study::MoveSet::reinsertion) {
      reinserter_.emplace(origin.study, origin.field, origin.replica);
    }
  }

  const sampling::Frame& observe() override {
    forces_.list(bodies_, 0);
    if (!forces_.compute(bodies_, largest_force, true)) {
      throw BlowUp(step_, forces_.fault() + "; the start is likely too tight");
    }
    return forces_.frame(bodies_, step_);
  }

 private:
  void sweep() override { reinserter_ ? reinserter_->sweep(bodies_, step_) : MonteCarlo::sweep(); }

  double pair_energy(const Bodies& bodies) override {
    forces_.list(bodies, 0);
    return forces_.compute(bodies) ? forces_.pair_energy() : HUGE_VAL;
  }

  Forces forces_;
  std::optional<Reinserter> reinserter_;
};

}  // namespace

MonteCarlo::MonteCarlo(Origin& origin)
    : Sampler(origin),
      sweeper_(origin.study, origin.field, bodies_,
               Stream(origin.study, origin.replica, Purpose::moves),
               Stream(origin.study, origin.replica, Purpose::choices)),
      equilibration_(origin.study.sampling.equilibration),
      hard_(origin.study.system.offers == study::Offers::overlaps_and_cages) {
  if (origin.state == nullptr) return;
  MoveMix& mix = sweeper_.mix;
  const std::vector<double>& moves = saved(*origin.state, "moves", 3);
  mix = {moves[0], moves[1], moves[2]};
  std::ranges::copy(saved(*origin.state, "tried", MoveMix::kinds), mix.tried.begin());
  std::ranges::copy(saved(*origin.state, "accepted", MoveMix::kinds), mix.accepted.begin());
}

void MonteCarlo::sweep() {
  sweeper_.sweep(bodies_, step_);
  if (step_ < equilibration_) sweeper_.tune();
}

void MonteCarlo::advance(std::int64_t steps) {
  // A move of the volume costs about a sweep. Those of hard bodies are short, so they come oftener.
  const int sweeps_per_volume_move = hard_ ? 1 : 4;
  for (const std::int64_t end = step_ + steps; step_ < end; ++step_) {
    sweep();
    if (barostat_ && step_ % sweeps_per_volume_move == 0) {
      barostat_->move(bodies_, step_, hard_ ? 0 : pair_energy(bodies_),
                      [this](const Bodies& trial) { return pair_energy(trial); });
    }
  }
}

State MonteCarlo::save() const {
  const MoveMix& mix = sweeper_.mix;
  State state = Sampler::save();
  state["moves"] = {mix.stride, mix.angle, mix.large};
  state["tried"].assign(mix.tried.begin(), mix.tried.end());
  state["accepted"].assign(mix.accepted.begin(), mix.accepted.end());
  return state;
}

std::unique_ptr<Simulation> make_monte_carlo(Origin origin) {
  return std::make_unique<SmoothMonteCarlo>(origin);
}

}  // namespace torsamp::physics
