// What the samplers that take time steps share.
#pragma once

#include "physics/forces.hpp"
#include "physics/samplers/sampler.hpp"

namespace torsamp::physics {

/// A move of the volume needs a new neighbour list, and so costs as much as several steps.
inline constexpr int steps_per_volume_move = 20;

inline bool is_euler(const study::Dynamics& dynamics) {
  return dynamics.method == study::Method::brownian && dynamics.scheme == study::Scheme::euler;
}

class Integrator : public Sampler {
 public:
  State save() const override;

 protected:
  /// The neighbour list suits the time step of `paced`. Velocities are the saved ones, or else 0.
  Integrator(Origin& origin, const study::Study& paced);

  /// From Maxwell's distribution, with these standard deviations.
  void draw_velocities(const Origin& origin, double of_translation, double of_rotation);

  /// Tries a move of the volume between a step and the kick of the next, which has these rules.
  void move_volume(const Step& rules, double force_limit);

  Forces forces_;
  Stream stream_;       // of the noise
  Columns velocities_;  // before the step's kick; Euler's scheme has none

 private:
  std::optional<Forces> trial_forces_;  // for moves of the volume
  double skin_ = 0;
};

/// Steps of the study's one length. The message of a blow-up ends with what `advice` returns.
std::unique_ptr<Simulation> make_fixed_steps(Origin origin, std::function<std::string()> advice);

/// Molecular dynamics in which the far part of the potential has a longer step than the rest.
std::unique_ptr<Simulation> make_substeps(Origin origin);

}  // namespace torsamp::physics
