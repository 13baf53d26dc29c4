// Bodies from particles that carry their own orientation, as a direction or a quaternion.
#pragma once

#include "trajectory/bodies/bodies.hpp"
#include "trajectory/formats/raw_frame.hpp"
#include "trajectory/options.hpp"

namespace torsamp::trajectory {

/// The first three are body axes, numbered as in Options::body_axis.
enum class OddAxis { x, y, z, sphere, triaxial };

/// The odd one of three sizes. If all differ, a planar system has the longer of x and y.
OddAxis odd_axis(const Vec3& size, bool planar);

void make_bodies(const RawFrame& frame, const Options& options, Bodies& bodies);

}  // namespace torsamp::trajectory
