#include <algorithm>
#include <utility>

#include "physics/forces.hpp"
#include "physics/samplers/sampler.hpp"
#include "physics/samplers/sweeper.hpp"

namespace torsamp::physics {
namespace {

class MonteCarlo final : public Sampler {
 public:
  explicit MonteCarlo(Origin origin)
      : Sampler(origin),
        forces_(origin.study, origin.field),
        sweeper_(origin.study, origin.field, bodies_,
                 Stream(origin.study, origin.replica, Purpose::moves),
                 Stream(origin.study, origin.replica, Purpose::choices)),
        equilibration_(origin.study.sampling.equilibration) {
    if (origin.state == nullptr) return;
    MoveMix& mix = sweeper_.mix;
    const std::vector<double>& moves = saved(*origin.state, "moves", 3);
    mix = {moves[0], moves[1], moves[2]};
    std::ranges::copy(saved(*origin.state, "tried", MoveMix::kinds), mix.tried.begin());
    std::ranges::copy(saved(*origin.state, "accepted", MoveMix::kinds), mix.accepted.begin());
  }

  void advance(std::int64_t steps) override {
    for (const std::int64_t end = step_ + steps; step_ < end; ++step_) {
      sweeper_.sweep(bodies_, step_);
      if (step_ < equilibration_) sweeper_.tune();
    }
  }

  const sampling::Frame& observe() override {
    forces_.list(bodies_, 0);
    if (!forces_.compute(bodies_)) {
      throw BlowUp(step_, forces_.fault() + "; the start is likely too tight");
    }
    return forces_.frame(bodies_, step_);
  }

  State save() const override {
    const MoveMix& mix = sweeper_.mix;
    State state = Sampler::save();
    state["moves"] = {mix.stride, mix.angle, mix.large};
    state["tried"].assign(mix.tried.begin(), mix.tried.end());
    state["accepted"].assign(mix.accepted.begin(), mix.accepted.end());
    return state;
  }

 private:
  Forces forces_;
  Sweeper sweeper_;
  std::int64_t equilibration_;
};

}  // namespace

std::unique_ptr<Simulation> make_monte_carlo(Origin origin) {
  return std::make_unique<MonteCarlo>(std::move(origin));
}

}  // namespace torsamp::physics
