#pragma once

#include "physics/samplers/sampler.hpp"
#include "physics/samplers/sweeper.hpp"

namespace torsamp::physics {

/// Sweeps and moves of the volume, for any model. What a sample holds is left to a subclass.
class MonteCarlo : public Sampler {
 public:
  explicit MonteCarlo(Origin& origin);

  void advance(std::int64_t steps) override;
  State save() const override;

 protected:
  virtual void sweep();

  /// The energy of all pairs of these bodies, which is infinite if two overlap.
  virtual double pair_energy(const Bodies& bodies) = 0;

  Sweeper sweeper_;

 private:
  std::int64_t equilibration_;
  bool hard_;
};

}  // namespace torsamp::physics
