#pragma once

#include <cmath>

#include "support/error.hpp"
#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {

/// Makes a molecule whole across periodic faces, by going from each atom to the nearest image of
/// the next. The molecule may be longer than the box, so long as no such step is half as long.
class Unwrapper {
 public:
  /// Positions that claim to be unwrapped are believed, up to a point.
  Unwrapper(const Cell& cell, bool is_unwrapped) : edges_(cell.edges), is_unwrapped_(is_unwrapped) {
    if (edges_[2] == Vec3{}) edges_[2] = {0, 0, 1};  // a plane
    const double volume = sampling::dot(edges_[0], sampling::cross(edges_[1], edges_[2]));
    for (int k = 0; k < 3; ++k) {
      if (!cell.periodic[k] || cell.edges[k] == Vec3{}) continue;
      if (!std::isnormal(volume)) support::refuse("the box has no volume");
      reciprocal_[k] = sampling::cross(edges_[(k + 1) % 3], edges_[(k + 2) % 3]);
      for (double& component : reciprocal_[k]) component /= volume;
      short_square_ = std::min(short_square_, doubtful_step * doubtful_step /
                                                  sampling::dot(reciprocal_[k], reciprocal_[k]));
    }
  }

  Vec3 step(const Vec3& from, const Vec3& to) {
    Vec3 step{to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    if (sampling::dot(step, step) < short_square_) return step;
    for (int k = 0; k < 3; ++k) {
      const double fraction = sampling::dot(reciprocal_[k], step);
      if (is_unwrapped_ && std::abs(fraction) < incredible_step) continue;
      const double images = std::round(fraction);
      is_in_doubt_ |= is_unwrapped_ || std::abs(fraction - images) > doubtful_step;
      for (int j = 0; j < 3; ++j) step[j] -= images * edges_[k][j];
    }
    return step;
  }

  /// Whether some step may have gone to the wrong image.
  bool is_in_doubt() const { return is_in_doubt_; }

 private:
  // In box edges. Molecules with steps this near to one half will also have some beyond it.
  static constexpr double doubtful_step = 0.4;
  // A longer step between unwrapped atoms comes from image flags that were wrong from the start.
  static constexpr double incredible_step = 0.75;

  std::array<Vec3, 3> edges_, reciprocal_{};  // the second is zero along an axis with walls
  double short_square_ = INFINITY;            // a shorter step crosses no face
  bool is_unwrapped_, is_in_doubt_ = false;
};

}  // namespace torsamp::trajectory
