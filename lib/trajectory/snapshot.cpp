#include "trajectory/snapshot.hpp"

#include <algorithm>
#include <cmath>

namespace torsamp::trajectory {

void Particles::add_direction(const Vec3& direction, const Vec3& t, std::string_view type) {
  const double square = sampling::dot(direction, direction);
  if (square < 1e-200) {  // far below a dipole in SI units
    ++unoriented;
    return;
  }
  const double scale = 1 / std::sqrt(square);
  u.push_back({scale * direction[0], scale * direction[1], scale * direction[2]});
  torque.push_back(t);
  add_type(type);
}

void Particles::add_body(const Quaternion& q, int body_axis, const Vec3& t, std::string_view type) {
  const int first = body_axis, second = (first + 1) % 3, third = (first + 2) % 3;
  const double w = q[0], a = q[1 + first], b = q[1 + second], c = q[1 + third];
  const double square = w * w + a * a + b * b + c * c;
  if (square < 1e-200) {
    ++unoriented;
    return;
  }
  // One column of the rotation matrix; the others follow by cycling the axes.
  const double scale = 1 / square;
  Vec3& axis = u.emplace_back();
  axis[first] = scale * (w * w + a * a - b * b - c * c);
  axis[second] = scale * 2 * (a * b + w * c);
  axis[third] = scale * 2 * (a * c - w * b);
  torque.push_back(t);
  body_axes[body_axis] = true;
  stretched += static_cast<int>(std::abs(square - 1) > 0.05);
  add_type(type);
}

void Particles::add_type(std::string_view type) {
  constexpr std::size_t most = 32;
  if (types.size() < most && std::ranges::find(types, type) == types.end()) {
    types.emplace_back(type);
  }
}

void Particles::append(const Particles& other) {
  u.insert(u.end(), other.u.begin(), other.u.end());
  torque.insert(torque.end(), other.torque.begin(), other.torque.end());
  for (const auto& type : other.types) add_type(type);
  for (int axis = 0; axis < 3; ++axis) body_axes[axis] |= other.body_axes[axis];
  unoriented += other.unoriented;
  constituents += other.constituents;
  stretched += other.stretched;
}

void Particles::clear() {
  u.clear();
  torque.clear();
  types.clear();
  body_axes = {};
  unoriented = constituents = stretched = 0;
}

Shape ellipsoid_shape(const Vec3& size, bool planar) {
  const auto alike = [&](int a, int b) {
    return std::abs(size[a] - size[b]) <= 1e-4 * std::abs(size[a]);
  };
  if (alike(0, 1)) return alike(0, 2) ? Shape::sphere : Shape::z;
  if (alike(0, 2)) return Shape::y;
  if (alike(1, 2)) return Shape::x;
  if (!planar) return Shape::other;
  return size[0] > size[1] ? Shape::x : Shape::y;
}

}  // namespace torsamp::trajectory
