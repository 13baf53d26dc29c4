// One frame of another program's trajectory, whatever its format.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sampling/vec3.hpp"

namespace torsamp::trajectory {

using sampling::Vec3;

/// w, i, j, k. It turns the body's frame into the laboratory's.
using Quaternion = std::array<double, 4>;

/// Readers refuse anything larger, so that no sum or square can overflow.
inline constexpr double largest_value = 1e100;

/// Where a reader found its numbers.
struct Contents {
  std::string orientations;   // for people: the columns or the chunk, and their order
  std::string direction;      // the columns of a direction; empty for quaternions
  std::string axis_source;    // for people: what names the body axis
  std::string torques;        // for people: the columns or chunks; if there are none, the cure
  int torque_components = 0;  // 0, 1 (z alone) or 3
  bool dipoles = false;
  int dimensions = 0;  // 0 if the file does not say
  std::string units;   // empty if the file does not say
};

/// The chosen particles that have an orientation.
struct Particles {
  std::vector<Vec3> u, torque;      // in the laboratory's frame; u is of unit length
  std::vector<std::string> types;   // the first few that occur
  std::array<bool, 3> body_axes{};  // which of x, y and z served as the axis
  std::int64_t unoriented = 0;      // left out: spheres, and zero quaternions or dipoles
  std::int64_t constituents = 0;    // left out: parts of rigid bodies
  std::int64_t stretched = 0;       // quaternions that were far from unit length

  void add_direction(const Vec3& direction, const Vec3& t, std::string_view type);
  void add_body(const Quaternion& q, int body_axis, const Vec3& t, std::string_view type);
  void add_type(std::string_view type);
  void append(const Particles& other);

  /// Keeps the memory.
  void clear();
};

struct Snapshot {
  std::int64_t step = 0;
  std::optional<double> time;
  bool flat = true;  // no two positions are known to differ in z
  Contents contents;
  Particles particles;
};

/// The first three are body axes, numbered as in Options::body_axis.
enum class Shape { x, y, z, sphere, other };

/// The odd one of an ellipsoid's three sizes. If all differ, a planar system has the longer of x
/// and y.
Shape ellipsoid_shape(const Vec3& size, bool planar);

}  // namespace torsamp::trajectory
