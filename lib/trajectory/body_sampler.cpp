#include "trajectory/body_sampler.hpp"

#include <cmath>

#include "support/error.hpp"
#include "trajectory/bodies/conventions.hpp"
#include "trajectory/identity.hpp"

namespace torsamp::trajectory {
namespace {

using Rotation = std::array<Vec3, 3>;  // its rows

constexpr double no_projection = 1e-12;  // what rounding leaves of a unit vector along z

// The least rotation that takes the axis to z; for -z, half a turn about x.
Rotation rotation_to_z(const Vec3& axis) {
  const auto [x, y, z] = axis;
  const double sine = std::hypot(x, y);
  const double c = sine > 0 ? x / sine : 0, s = sine > 0 ? y / sine : 1, v = 1 - z;
  return {{{1 - v * c * c, -v * c * s, -x}, {-v * c * s, 1 - v * s * s, -y}, axis}};
}

void turn(const std::vector<Vec3>& vectors, const Rotation& rotation,
          sampling::Components& result) {
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 0; i < vectors.size(); ++i) {
      result[axis][i] = sampling::dot(rotation[axis], vectors[i]);
    }
  }
}

// The torque about z belongs to the azimuth in three dimensions as well, so a projection is sound.
// Returns whether any orientation was out of the plane.
bool flatten(sampling::Frame& frame) {
  bool projected = false;
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const auto [x, y, z] = sampling::at(frame.u, i);
    const double length = std::sqrt(x * x + y * y);
    if (length < no_projection) {
      support::refuse(
          "an orientation is normal to the plane, and has no angle in it; check "
          "--body-axis and --dimensions");
    }
    projected |= std::abs(z) > out_of_plane;
    frame.phi[i] = std::atan2(y, x);
    frame.u[0][i] = x / length;
    frame.u[1][i] = y / length;
  }
  return projected;
}

}  // namespace

void BodySampler::add(const BodyFrame& bodies) {
  const Rotation rotation = rotation_to_z(options_.axis);
  frame_.resize(bodies.u.size());
  turn(bodies.u, rotation, frame_.u);
  if (description_.torques != sampling::Torques::none)
    turn(bodies.torque, rotation, frame_.internal);
  const int dimensions = description_.layout.grid.dimensions;
  if (!bodies.phi.empty()) frame_.phi = bodies.phi;
  const bool projected = dimensions == 2 && bodies.phi.empty() && flatten(frame_);
  if (projected && !options_.dimensions) {
    support::refuse("the orientations leave the plane; give --dimensions 3");
  }
  if (description_.layout.layers > 0) {
    if (sums_.blocks.empty()) description_.box = placer_.box_of(bodies.cell);
    placer_.place(bodies, description_.box, frame_);
  }
  accumulator_.add(frame_, sums_.blocks, description_.shortest);
  projected_ |= projected;
  sums_.tally.add(bodies);
  if (const std::int64_t frames = sums_.blocks.back().end;
      frames == sampling::next_trace_point(frames - 1)) {
    sampling::append_to_trace(sums_.trace, frame_, dimensions, static_cast<double>(frames));
    sums_.trace.end()[1 - static_cast<int>(sampling::trace_columns)] = NAN;  // the energy
  }
  if (sums_.blocks.back().end == 1) {
    first_frame_ = sums_;
    first_fingerprint_ = fingerprint(bodies.u);
  } else if (first_frame_ && fingerprint(bodies.u) != first_fingerprint_) {
    first_frame_.reset();
  }
}

Sampled BodySampler::result(const std::string& name, Notes notes, const std::string& cure) const {
  const bool keeps_all = !first_frame_ || description_.layout.layers > 0;
  const Sums& sums = keeps_all ? sums_ : *first_frame_;
  Sampled result{.description = description_, .blocks = sums.blocks, .trace = sums.trace};
  if (first_frame_ && sums_.blocks.back().end > 1) {
    notes.warn(
        fmt::format("the orientations are the same in every frame, so {}{}{}",
                    keeps_all ? "their error bars mean nothing" : "only the first frame counts",
                    cure.empty() ? "" : "; ", cure));
  }
  if (projected_) notes.warn("the orientations leave the plane, and were projected on it");
  placer_.report(notes);
  sums.tally.set_time(result.description);
  for (std::size_t k = 0; k < result.trace.size(); k += sampling::trace_columns) {
    result.trace[k] *= result.description.interval;
  }
  sums.tally.report(name, result.description, options_, notes);
  result.description.provenance += notes.text();
  std::ranges::copy(notes.warnings(), std::back_inserter(result.description.warnings));
  return result;
}

}  // namespace torsamp::trajectory
