// The director's frame. Each particle is measured about the director of all the others, which does
// not move when that particle turns. The torque balance therefore holds exactly, where a director
// of all N particles would break it by about 1/N and would show order among free rotors.
//
// In a plane the director lies at φ = 0. In space it is the z axis, and the others' second
// principal axis is the x axis. That leaves a choice: which way each axis points, and which of the
// four or six directions of a tetratic or hexatic counts as φ = 0. The axes of polar particles
// point along the others' mean axis. In every other case successive samples take the choices in
// turn, so that f has the director's symmetry and does not depend on the laboratory's axes.
#pragma once

#include <cstdint>

#include "sampling/frame.hpp"
#include "sampling/layout.hpp"

namespace torsamp::sampling {

/// With fewer particles, the others have no principal axes.
inline constexpr std::size_t least_particles_for_director = 3;

/// Fills `turned` with the frame as it is seen from the directors. `sample` counts a replica's
/// frames. Refuses a frame with too few particles.
void turn_to_director(const Frame& frame, const Layout& layout, std::int64_t sample, Frame& turned);

}  // namespace torsamp::sampling
