// Hold all else still, and a hard body can turn freely over an arc, its cage, until it touches a
// neighbour or a wall. Given the rest, its angle has the density exp(-V/kT) / Z on that arc, times
// sin θ in space. Adding that density instead of one count leaves the mean as it is, and can only
// lower the variance. Sliding along the box's last axis gives a cage for the position likewise.
#pragma once

#include "sampling/field.hpp"
#include "sampling/frame.hpp"
#include "sampling/layout.hpp"

namespace torsamp::sampling {

/// The cages of all bodies in a frame. Each must be the same from every point inside it.
struct Cages {
  /// Walls end cages, and are otherwise left out of V.
  Cages(Field whole_field, double kt);

  /// Sets `tangent` and `pole` for the frame's axes.
  void aim(const Frame& frame, const Layout& layout);

  /// V/kT of a body at that height, from 0 to the box's edge.
  double energy(double height, const Vec3& u) const;

  Field field;
  double temperature;

  /// A body turns ahead towards its tangent, which is the way in which φ or θ rises. In space it
  /// stays on the meridian of its pole: the z axis, or the director of the other bodies.
  Components tangent, pole;

  std::vector<double> back, ahead;  // in radians; both are π if the body can turn right round
  std::vector<double> down, up;     // lengths along the last axis; only with layers
};

/// Cages are taken to reach at least this far each way, in radians or in edges of the box, so that
/// the density in them is finite.
inline constexpr double narrowest_cage = 1e-12;

}  // namespace torsamp::sampling
