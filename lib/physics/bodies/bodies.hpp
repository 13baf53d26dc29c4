#pragma once

#include "physics/bodies/columns.hpp"
#include "sampling/box.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

class Kind;

/// The lengths after which each coordinate of a position repeats.
using Periods = std::array<double, 3>;

/// A body's coordinates are x, y, φ in two dimensions and x, y, z, ux, uy, uz in three. Velocities,
/// forces and noise have a column for each.
constexpr int coordinates_in(int dimensions) { return 3 * (dimensions - 1); }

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

  /// Without a box the positions mean nothing and stay 0, and only the orientations move.
  bool has_box() const { return box[0] > 0; }
  int first_moving() const { return has_box() ? 0 : dimensions; }
  int moving() const { return coordinates() - first_moving(); }

  Periods periods() const { return box.edges; }

  /// With positions from 0 to the box's edge.
  study::Configuration configuration() const;

  int dimensions;
  const Kind* kind;
  study::Precision precision;
  sampling::Box box;
};

}  // namespace torsamp::physics
