// Forces in the metric of a method: how far they move a body, by translation and rotation alike.
#pragma once

#include <vector>

#include "physics/forces.hpp"

namespace torsamp::physics {

/// How readily a body yields to a force and to a torque: inverse frictions for Brownian dynamics,
/// and the inverse mass and moment of inertia otherwise.
struct Mobility {
  Mobility(const study::Dynamics& dynamics, const Shape& shape);

  /// That of a coordinate, in the order of Bodies.
  double of(int coordinate, int dimensions) const {
    return coordinate < dimensions ? translation : rotation;
  }

  double translation, rotation;
};

/// Adds the two forces, without the part along a body's axis, which cannot turn it. All three have
/// a column for each coordinate.
void add_forces(const Bodies& bodies, const Columns& internal, const Columns& external,
                Columns& total);

/// For each body, the sum over its coordinates of mobility × (a - b)².
void squared_differences(const Bodies& bodies, const Mobility& mobility, const Columns& a,
                         const Columns& b, std::vector<double>& squares);

}  // namespace torsamp::physics
