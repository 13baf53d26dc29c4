#pragma once

#include <cmath>

namespace torsamp::sampling {

/// A body's surface as a wall sees it: a rectangle or a line, rounded by an ellipsoid of
/// revolution.
struct Outline {
  double half_length = 0, half_width = 0;  // of the rectangle; in space the width is 0
  double radius = 0, stretch = 1;  // of the ellipsoid: across the axis, and along over across

  /// How far the body reaches along a unit vector whose component along its axis is `along`.
  double extent(double along) const {
    const double across = std::sqrt(std::fmax(1 - along * along, 0));
    return half_length * std::abs(along) + half_width * across +
           radius * std::hypot(stretch * along, across);
  }

  bool operator==(const Outline&) const = default;
};

/// Two walls, at 0 and at the edge of the box's last axis. With x = σ / gap, each has the energy
///
///   V = x3 x³ + x9 x⁹ + x12 x¹²,
///
/// less its value at the cutoff. It is infinite unless the gap to the outline is positive, so that
/// hard walls have no more than an outline, and walls that act on the centre have none.
struct Walls {
  bool exist = false;
  double x3 = 0, x9 = 0, x12 = 0, sigma = 0, cutoff = 0;
  Outline outline;

  double unshifted(double gap) const {
    const double cube = std::pow(sigma / gap, 3);
    return cube * (x3 + cube * cube * (x9 + cube * x12));
  }

  /// Of one wall.
  double energy(double gap) const {
    if (!(gap > 0)) return HUGE_VAL;
    return gap < cutoff ? unshifted(gap) - unshifted(cutoff) : 0;
  }

  bool operator==(const Walls&) const = default;
};

}  // namespace torsamp::sampling
