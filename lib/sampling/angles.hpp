// Where a particle falls on a grid of angles, and its torque along that angle.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "sampling/frame.hpp"
#include "sampling/grid.hpp"

namespace torsamp::sampling {

/// x - floor(x), without the call that floor() is on some processors.
inline double fractional_part(double x) {
  const double fraction = x - static_cast<double>(static_cast<std::int64_t>(x));
  return fraction + static_cast<double>(fraction < 0);
}

/// The bin that holds a fraction, from 0 to 1, of a range.
inline int bin_of(double fraction, int bins) {
  return std::min(static_cast<int>(fraction * bins), bins - 1);
}

/// Calls `use(particle, bin, internal, external)` for every particle. The torques are components
/// along increasing angle: t_z in a plane, and t·e_φ in space, with the sign flipped where θ is
/// folded.
template <class Use>
void for_each_angle(const Frame& frame, const Grid& grid, const Use& use) {
  const int bins = grid.bins;
  if (grid.dimensions == 2) {
    const double per_range = 1 / grid.range();
    for (std::size_t i = 0; i < frame.size(); ++i) {
      use(i, bin_of(fractional_part(frame.phi[i] * per_range), bins), frame.internal[2][i],
          frame.external[2][i]);
    }
    return;
  }
  const double per_width = 1 / grid.width();
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const auto [x, y, z] = at(frame.u, i);
    const double sine = std::sqrt(x * x + y * y);
    const double fold = grid.symmetry == Symmetry::head_tail ? std::copysign(1.0, z) : 1;
    // Near the pole, acos would turn the rounding of z into a large error of θ.
    const double theta = std::atan2(sine, fold * z);
    const double scale = sine > 0 ? fold / sine : 0;  // e_φ = (-y, x, 0) / sin θ
    use(i, std::min(static_cast<int>(theta * per_width), bins - 1),
        scale * (x * frame.internal[1][i] - y * frame.internal[0][i]),
        scale * (x * frame.external[1][i] - y * frame.external[0][i]));
  }
}

}  // namespace torsamp::sampling
