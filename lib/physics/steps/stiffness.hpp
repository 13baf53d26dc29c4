// The stiffness λ is the energy's curvature along the force, times the mobility. It is a squared
// frequency for bodies with inertia, and a rate of relaxation for Brownian dynamics. These probes
// use the same few placings for every study, so they are quick and do not depend on the seed.
#pragma once

#include "sampling/field.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

/// What two bodies, or a body and a wall, reach when they collide with that energy in one of the
/// stiffer ways. It is 0 if nothing collides.
double collision_stiffness(const study::Study& study, const sampling::Walls& walls, double energy);

/// The most that the field has anywhere, without the walls.
double field_stiffness(const study::Study& study, sampling::Field field);

}  // namespace torsamp::physics
