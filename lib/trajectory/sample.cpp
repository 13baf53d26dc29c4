#include "trajectory/sample.hpp"

#include <cmath>

#include "sampling/accumulator.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/frames.hpp"
#include "trajectory/interpretation.hpp"
#include "trajectory/tally.hpp"

namespace torsamp::trajectory {
namespace {

using Rotation = std::array<Vec3, 3>;  // its rows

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
bool flatten(sampling::Frame& frame, const Frames& frames) {
  bool projected = false;
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const auto [x, y, z] = sampling::at(frame.u, i);
    const double length = std::sqrt(x * x + y * y);
    if (length < 1e-12) {
      support::refuse(
          "{}: an orientation is normal to the plane, and has no angle in it; check "
          "--body-axis and --dimensions",
          frames.place());
    }
    projected |= std::abs(z) > out_of_plane;
    frame.phi[i] = std::atan2(y, x);
    frame.u[0][i] = x / length;
    frame.u[1][i] = y / length;
  }
  return projected;
}

// A run that is appended to may come back with other settings.
void check_unchanged(const Contents& now, const Contents& first, const Interpretation& meaning,
                     const Frames& frames) {
  if (now.torque_components < meaning.torque_components ||
      now.torque_components > first.torque_components) {
    support::refuse(
        "{}: only some of the frames have torques; import them apart, or give --torque "
        "none",
        frames.place());
  }
  if (now.orientations != first.orientations) {
    support::refuse("{}: the orientation changes from {} to {}", frames.place(), first.orientations,
                    now.orientations);
  }
  if (!now.units.empty() && support::lower(now.units) != meaning.units.name) {
    support::refuse("{}: the units change from {} to {}", frames.place(), meaning.units.name,
                    support::quote(now.units));
  }
}

}  // namespace

Sampled sample(const Trajectory& trajectory, const Options& options,
               const std::function<void()>& each_frame) {
  const Interpretation meaning = interpret(trajectory, options);
  Sampled result{meaning.description};
  sampling::Description& description = result.description;
  const std::string name = name_of(trajectory);
  const sampling::Accumulator accumulator(description.layout);
  const Rotation rotation = rotation_to_z(options.axis);

  Notes notes;
  Frames frames(trajectory, options, notes);
  Snapshot snapshot;
  Contents first;
  sampling::Frame frame;
  Tally tally;
  std::int64_t read = 0;
  bool projected = false;
  while (frames.next(snapshot)) {
    if (each_frame) each_frame();
    if (read++ == 0) first = snapshot.contents;
    check_unchanged(snapshot.contents, first, meaning, frames);
    if (read <= options.skip) continue;
    frame.resize(snapshot.particles.u.size());
    turn(snapshot.particles.u, rotation, frame.u);
    if (meaning.torque_components > 0) turn(snapshot.particles.torque, rotation, frame.internal);
    if (description.layout.grid.dimensions == 2) projected |= flatten(frame, frames);
    if (projected && !options.dimensions) {
      support::refuse("{}: the orientations leave the plane; give --dimensions 3", frames.place());
    }
    accumulator.add(frame, result.blocks, description.shortest);
    tally.add(snapshot);
  }
  if (tally.frames() == 0) {
    support::refuse("{}: --skip {} leaves none of its {} frames", name, options.skip, read);
  }
  if (projected) notes.warn(name + ": the orientations leave the plane, and were projected on it");
  if (options.skip > 0) {
    notes.note(fmt::format("frames skipped at the start of each trajectory: {}", options.skip));
  }
  tally.set_time(description, meaning.units);
  tally.report(name, description, options, notes);
  description.provenance += notes.text();
  result.id = frames.id();
  return result;
}

}  // namespace torsamp::trajectory
