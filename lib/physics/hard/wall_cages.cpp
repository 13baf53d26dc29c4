#include "physics/hard/wall_cages.hpp"

#include <algorithm>
#include <numbers>

namespace torsamp::physics {
namespace {

/// The angle modulo π. One that is only just negative belongs to a body that touches.
double first_time(double angle) {
  constexpr double pi = std::numbers::pi;
  return std::max(angle - pi * std::floor((angle + touching_angle) / pi), 0.0);
}

}  // namespace

void stop_at_walls(const sampling::Outline& outline, const sampling::Frame& frame, Slides& slides) {
  const int axis = slides.axis;
  if (frame.box.periodic[axis]) return;
  for (std::size_t i = slides.first; i < frame.size(); i += slides.stride) {
    const double extent = outline.half_length * std::abs(frame.u[axis][i]) +
                          outline.half_width * std::abs(frame.u[0][i]) + outline.radius;
    const auto meet = [&](Stop& stop, double height) {
      // A wall acts as the body's mirror image would.
      if (height - extent < stop.distance) stop = {std::max(height - extent, 0.0), 2 * extent};
    };
    meet(slides.down[i], frame.position[axis][i]);
    meet(slides.up[i], frame.box[axis] - frame.position[axis][i]);
  }
}

// After a turn by τ, the ends of a diagonal are at the heights ±(p cos τ + q sin τ) from the
// centre. They are in the nearer wall over an arc about the τ at which that is greatest.
void narrow_by_walls(const sampling::Outline& outline, const sampling::Frame& frame, int last_axis,
                     sampling::Cages& cages) {
  if (frame.box.periodic[last_axis]) return;
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const double z = frame.position[last_axis][i];
    const double room = std::max(std::min(z, frame.box[last_axis] - z) - outline.radius, 0.0);
    const double u = frame.u[last_axis][i], t = cages.tangent[last_axis][i];
    for (const double across : {outline.half_width, -outline.half_width}) {
      const double p = outline.half_length * u + across * t,
                   q = outline.half_length * t - across * u;
      const double excess = p * p + q * q - room * room;
      if (excess <= 0) break;
      const double middle = std::atan2(q, p), half = std::atan2(std::sqrt(excess), room);
      cages.ahead[i] = std::min(cages.ahead[i], first_time(middle - half));
      cages.back[i] = std::min(cages.back[i], first_time(-middle - half));
      if (across == 0) break;
    }
  }
}

}  // namespace torsamp::physics
