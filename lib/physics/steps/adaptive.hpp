#pragma once

#include "physics/samplers/sampler.hpp"

namespace torsamp::physics {

/// The step that adaptive Brownian dynamics takes where there are no forces.
double longest_adaptive_step(const study::Study& study);

/// Its steps, as Simulation counts them, are the study's time step, which it divides as it needs.
std::unique_ptr<Simulation> make_adaptive(Origin origin);

}  // namespace torsamp::physics
