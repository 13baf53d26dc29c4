#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "sampling/box.hpp"

namespace torsamp::sampling {

struct Cages;

/// One value per particle for each of x, y and z.
using Components = std::array<std::vector<double>, 3>;

/// All particles at one instant. Every value must be finite.
/// Two dimensions use phi, u[0], u[1] and the torques' z components; three use all but phi.
struct Frame {
  std::vector<double> phi;  // azimuth in radians, on any branch
  Components u;             // unit vectors along the bodies' axes
  Components internal;      // torque from other particles, or the total if it comes in one piece
  Components external;      // torque from the field
  double energy = 0;        // pair energy of the whole system

  Box box;                         // without edges if the source has none
  std::optional<double> pressure;  // if the source knows it

  std::optional<double> softened_pairs;  // for each particle, if the study has a soft core

  // These two are filled, and sized, only if an observable needs them.
  Components position;  // from the box's corner, on any periodic image
  Components force;     // the whole force, with that of walls and fields

  const Cages* cages = nullptr;  // of hard bodies, in place of their torques and forces

  std::size_t size() const { return u[0].size(); }

  std::optional<double> density() const {
    const double volume = box.volume();
    return volume > 0 ? std::optional(static_cast<double>(size()) / volume) : std::nullopt;
  }

  /// Makes room for the axes and torques of that many particles; new entries are zero.
  void resize(std::size_t particles) {
    phi.resize(particles);
    for (auto* vectors : {&u, &internal, &external}) {
      for (auto& component : *vectors) component.resize(particles);
    }
  }
};

inline Vec3 at(const Components& vectors, std::size_t i) {
  return {vectors[0][i], vectors[1][i], vectors[2][i]};
}

}  // namespace torsamp::sampling
