#include "sampling/accumulator.hpp"

#include <algorithm>
#include <cmath>

namespace torsamp::sampling {
namespace {

void add_planar(const Frame& frame, const Grid& grid, Block& block) {
  const double per_range = 1 / grid.range();
  OrderSums order = block.order, order_torque = block.order_torque;  // copies stay in registers
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const double turns = frame.phi[i] * per_range;
    double fraction = turns - static_cast<double>(static_cast<std::int64_t>(turns));
    fraction += static_cast<double>(fraction < 0);
    const int bin = std::min(static_cast<int>(fraction * grid.bins), grid.bins - 1);
    const double internal = frame.internal[2][i], external = frame.external[2][i];
    block.count[bin] += 1;
    block.internal[bin] += internal;
    block.external[bin] += external;

    double c = frame.u[0][i], s = frame.u[1][i], kt = internal + external;
    for (int k = 0; k < 6; k += 2) {  // φ, 2φ, 4φ
      order[k] += c;
      order[k + 1] += s;
      order_torque[k] -= kt * s;
      order_torque[k + 1] += kt * c;
      const double twice_c = c + c;
      s *= twice_c;
      c = twice_c * c - 1;
      kt += kt;
    }
  }
  block.order = order;
  block.order_torque = order_torque;
}

void add_polar_angle(const Frame& frame, const Grid& grid, Block& block) {
  const double per_width = 1 / grid.width();
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const auto [x, y, z] = at(frame.u, i);
    // e_φ = (-y, x, 0) / sin θ
    const double internal = x * frame.internal[1][i] - y * frame.internal[0][i];
    const double external = x * frame.external[1][i] - y * frame.external[0][i];
    const double sine = std::sqrt(x * x + y * y);
    const double fold = grid.symmetry == Symmetry::head_tail ? std::copysign(1.0, z) : 1;
    // Not acos, which near the pole would turn rounding of z into a large error of θ.
    const double theta = std::atan2(sine, fold * z);
    const int bin = std::min(static_cast<int>(theta * per_width), grid.bins - 1);
    const double scale = sine > 0 ? fold / sine : 0;
    block.count[bin] += 1;
    block.internal[bin] += scale * internal;
    block.external[bin] += scale * external;

    const double z2 = z * z, t = internal + external;  // t·R P(z) = -P'(z) sin θ t·e_φ
    block.order[0] += z;
    block.order[1] += 1.5 * z2 - 0.5;
    block.order[2] += (4.375 * z2 - 3.75) * z2 + 0.375;
    block.order_torque[0] -= t;
    block.order_torque[1] -= t * 3 * z;
    block.order_torque[2] -= t * (17.5 * z2 - 7.5) * z;
  }
}

}  // namespace

void Accumulator::add(const Frame& frame, Block& block) const {
  if (layout_.grid.dimensions == 2) {
    add_planar(frame, layout_.grid, block);
  } else {
    add_polar_angle(frame, layout_.grid, block);
  }
  for (std::size_t i = 0; layout_.degree > 0 && i < frame.size(); ++i) {
    Vec3 torque = at(frame.internal, i);
    for (int axis = 0; axis < 3; ++axis) torque[axis] += frame.external[axis][i];
    harmonics_.add(at(frame.u, i), torque, block.harmonic_count, block.harmonic_torque);
  }
  block.orientations += static_cast<double>(frame.size());
  block.energy += frame.energy;
  ++block.samples;
  ++block.end;
}

void Accumulator::add(const Frame& frame, std::vector<Block>& blocks, std::int64_t shortest) const {
  if (blocks.empty() || blocks.back().end == block_end(blocks.back().begin, shortest)) {
    const std::int64_t next = blocks.empty() ? 0 : blocks.back().end;
    blocks.emplace_back(layout_, next);
  }
  add(frame, blocks.back());
}

}  // namespace torsamp::sampling
