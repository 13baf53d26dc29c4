#pragma once

#include <array>

#include "physics/columns.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

using Box = std::array<double, 3>;

/// A body's coordinates are x, y, φ in two dimensions and x, y, z, ux, uy, uz in three. Velocities,
/// forces and noise have a column for each.
constexpr int coordinates_in(int dimensions) { return dimensions == 2 ? 3 : 6; }

/// Coordinates of all bodies; positions and φ lie within half a period of 0. In two dimensions ux
/// and uy follow φ as two more columns, so that u starts at column 3 in either case.
struct Bodies : Columns {
  static constexpr int phi = 2, u = 3;

  /// All at the origin, pointing along x.
  Bodies(const study::Study& study, std::size_t size);

  /// Bodies where the rows of coordinates say, brought into the box.
  Bodies(const study::Study& study, const std::vector<double>& rows);

  int coordinates() const { return coordinates_in(dimensions); }
  std::vector<double> rows() const { return Columns::rows(coordinates()); }

  /// Makes ux and uy agree with φ. Does nothing in three dimensions.
  void follow_phi();

  /// With positions from 0 to the box's edge.
  study::Configuration configuration() const;

  int dimensions;
  bool ideal;  // positions mean nothing, and stay 0
  study::Precision precision;
  Box box;
};

}  // namespace torsamp::physics
