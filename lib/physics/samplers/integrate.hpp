// One time step for all bodies.
#pragma once

#include "physics/forces.hpp"

namespace torsamp::physics {

/// The coefficients of a step for one kind of motion, with force f and standard normal noise R.
/// With velocities it is
///
///   v += kick f,   x += drift v,   v = keep v + noise R,   x += drift v,
///
/// and without them x += kick f + noise R. On the sphere, x moves along great circles.
struct Rule {
  double kick = 0, drift = 0, keep = 0, noise = 0;
};

struct Step {
  Rule translation, rotation;
};

/// `noise` has a column for each coordinate that moves; `velocities` has too, or none at all.
void integrate(const Step& step, const Forces& forces, const Columns& noise, Bodies& bodies,
               Columns& velocities);

}  // namespace torsamp::physics
