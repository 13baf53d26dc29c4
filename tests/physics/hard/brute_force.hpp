// Overlaps of hard bodies in plain geometry, which shares no formula with the kernels.
#pragma once

#include <algorithm>

#include "../studies.hpp"

using torsamp::sampling::Vec3;

inline Vec3 mixed(double a, const Vec3& u, double b, const Vec3& v) {
  return {a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2]};
}

struct Placed {
  Vec3 r, u;

  Placed turned(const Vec3& tangent, double angle) const {
    return {r, mixed(std::cos(angle), u, std::sin(angle), tangent)};
  }

  Placed slid(int axis, double distance) const {
    Placed moved = *this;
    moved.r[axis] += distance;
    return moved;
  }
};

struct Solid {
  int dimensions;
  double length, width;

  double reach() const { return dimensions == 2 ? std::hypot(length, width) : length + width; }

  Keys keys() const {
    const std::string model = dimensions == 2 ? "hard-rectangles" : "hard-spherocylinders";
    return {{"system.model", model},
            {model + ".length", fmt::format("{}", length)},
            {model + (dimensions == 2 ? ".width" : ".diameter"), fmt::format("{}", width)}};
  }

  /// How far a body reaches along an axis.
  double extent(const Vec3& u, int axis) const {
    return (length * std::abs(u[axis]) + width * (dimensions == 2 ? std::abs(u[1 - axis]) : 1)) / 2;
  }

  /// Whether the bodies overlap once each has grown by `growth` on every side.
  bool overlap(const Placed& a, const Placed& b, double growth = 0) const {
    const Vec3 r = mixed(1, b.r, -1, a.r);
    if (torsamp::sampling::dot(r, r) > std::pow(reach() + 4 * std::abs(growth), 2)) return false;
    if (dimensions == 3) return distance_of_axes(r, a.u, b.u) < width + 2 * growth;
    return edge_enters(r, a.u, b.u, growth) || edge_enters(mixed(-1, r, 0, r), b.u, a.u, growth);
  }

 private:
  /// Clips each edge of the rectangle at r to the one at the origin, as Liang and Barsky do.
  bool edge_enters(const Vec3& r, const Vec3& u, const Vec3& v, double growth) const {
    using torsamp::sampling::dot;
    const std::array half{length / 2 + growth, width / 2 + growth};
    const std::array axes{u, Vec3{-u[1], u[0]}};
    const auto corner = [&](int k) {
      return mixed(1, r, 1,
                   mixed(k % 4 < 2 ? half[0] : -half[0], v, (k + 1) % 4 < 2 ? half[1] : -half[1],
                         {-v[1], v[0]}));
    };
    for (int k = 0; k < 4; ++k) {
      double first = 0, last = 1;
      for (int axis = 0; axis < 2; ++axis) {
        const double from = dot(corner(k), axes[axis]),
                     rise = dot(corner(k + 1), axes[axis]) - from;
        const double a = (-half[axis] - from) / rise, b = (half[axis] - from) / rise;
        first = std::max(first, std::min(a, b)), last = std::min(last, std::max(a, b));
      }
      if (first < last) return true;
    }
    return false;
  }

  /// The least of the distances from an end to the other axis, and of that between the two lines.
  double distance_of_axes(const Vec3& r, const Vec3& u, const Vec3& v) const {
    using torsamp::sampling::cross, torsamp::sampling::dot;
    const double half = length / 2;
    const auto to_segment = [&](const Vec3& point, const Vec3& axis) {
      const Vec3 rest = mixed(1, point, -std::clamp(dot(point, axis), -half, half), axis);
      return dot(rest, rest);
    };
    double least = HUGE_VAL;
    for (const double end : {-half, half}) {
      least = std::min(
          {least, to_segment(mixed(1, r, end, v), u), to_segment(mixed(-1, r, end, u), v)});
    }
    const Vec3 n = cross(u, v);
    const double s = dot(cross(r, v), n) / dot(n, n);
    if (std::abs(s) < half) least = std::min(least, to_segment(mixed(-1, r, s, u), v));
    return std::sqrt(least);
  }
};
