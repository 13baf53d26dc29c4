#include "trajectory/bodies/particles.hpp"

#include <cmath>
#include <unordered_set>
#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {
namespace {

constexpr double zero_square = 1e-200;    // far below the square of a dipole in SI units
constexpr double same_size = 1e-4;        // relative; a dump's six digits leave less
constexpr double most_stretching = 0.05;  // of a quaternion's square; three digits leave less

// The image of a body axis is one column of the rotation matrix. The others follow by cycling.
Vec3 turned_axis(const std::array<double, 4>& q, double square, int axis) {
  const int second = (axis + 1) % 3, third = (axis + 2) % 3;
  const double w = q[0], a = q[1 + axis], b = q[1 + second], c = q[1 + third], scale = 1 / square;
  Vec3 u{};
  u[axis] = scale * (w * w + a * a - b * b - c * c);
  u[second] = scale * 2 * (a * b + w * c);
  u[third] = scale * 2 * (a * c - w * b);
  return u;
}

bool add_direction(const Vec3& d, Bodies& bodies) {
  const double square = sampling::dot(d, d), scale = 1 / std::sqrt(square);
  if (square >= zero_square) bodies.u.push_back({scale * d[0], scale * d[1], scale * d[2]});
  return square >= zero_square;
}

bool add_quaternion(const RawFrame& frame, std::size_t i, const Options& options, Bodies& bodies) {
  const auto q = frame.at<4>(Property::quaternion, i);
  const double square = q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
  if (square < zero_square) return false;
  const ParticleType& type = frame.types[frame.type[i]];
  const auto size = frame.has(Property::size) ? frame.at(Property::size, i) : type.size;
  const int stated = frame.contents.dimensions;
  const bool planar = (stated != 0 ? stated : options.dimensions) == 2;
  OddAxis axis = planar || type.is_faceted ? OddAxis::triaxial : OddAxis::z;
  if (options.body_axis || size) {
    axis = options.body_axis ? static_cast<OddAxis>(*options.body_axis) : odd_axis(*size, planar);
  }
  if (axis == OddAxis::sphere) return false;
  if (axis == OddAxis::triaxial) {
    support::refuse("type {} has three different axes, or no shape; give --body-axis x, y or z",
                    support::quote(type.name()));
  }
  bodies.u.push_back(turned_axis(q, square, static_cast<int>(axis)));
  bodies.census.stretched += static_cast<int>(std::abs(square - 1) > most_stretching);
  if (std::string& reason = bodies.axis_reasons[static_cast<int>(axis)]; reason.empty()) {
    reason = size ? "the odd one of " + frame.contents.shapes : "as for HOOMD-blue's Gay-Berne";
  }
  return true;
}

}  // namespace

OddAxis odd_axis(const Vec3& size, bool planar) {
  const auto alike = [&](int a, int b) {
    return std::abs(size[a] - size[b]) <= same_size * std::abs(size[a]);
  };
  if (alike(0, 1)) return alike(0, 2) ? OddAxis::sphere : OddAxis::z;
  if (alike(0, 2)) return OddAxis::y;
  if (alike(1, 2)) return OddAxis::x;
  if (!planar) return OddAxis::triaxial;
  return size[0] > size[1] ? OddAxis::x : OddAxis::y;
}

void make_bodies(const RawFrame& frame, const Options& options, Bodies& bodies) {
  bodies = {.step = frame.step,
            .time = frame.time,
            .u = std::move(bodies.u),
            .torque = std::move(bodies.torque)};
  bodies.u.clear();
  bodies.torque.clear();
  std::vector<char> chosen, used(frame.types.size());
  for (const ParticleType& type : frame.types) chosen.push_back(type.is_among(options.types));
  std::unordered_set<double> rigid_bodies;
  for (std::size_t i = 0; i < frame.size(); ++i) {
    // A rigid body's centre comes before its parts, and carries the whole body's torque.
    const double body = frame.has(Property::rigid_body) ? frame[Property::rigid_body][i] : -1;
    const bool constituent = body >= 0 && !rigid_bodies.insert(body).second;
    if (!chosen[frame.type[i]]) continue;
    if (constituent) {
      ++bodies.census.constituents;
    } else if (frame.has(Property::direction)
                   ? add_direction(frame.at(Property::direction, i), bodies)
                   : add_quaternion(frame, i, options, bodies)) {
      bodies.torque.push_back(frame.at(Property::torque, i));
      if (!std::exchange(used[frame.type[i]], 1))
        bodies.census.types.insert(frame.types[frame.type[i]].name());
    } else {
      ++bodies.census.unoriented;
    }
  }
}

}  // namespace torsamp::trajectory
