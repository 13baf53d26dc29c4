// How hard walls end the cages of a body whose outline is rounded by a sphere.
#pragma once

#include "physics/hard/hard_kernel.hpp"
#include "sampling/cages/cages.hpp"

namespace torsamp::physics {

/// Narrows the arcs over which the bodies can turn, if walls close the frame's last axis.
void narrow_by_walls(const sampling::Outline& outline, const sampling::Frame& frame, int last_axis,
                     sampling::Cages& cages);

/// Ends the slides at the walls, if there are any along their axis.
void stop_at_walls(const sampling::Outline& outline, const sampling::Frame& frame, Slides& slides);

}  // namespace torsamp::physics
