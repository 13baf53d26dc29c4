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
  Bodies(const study::Study& study, const std::vector<double>& rows)
      : Bodies(study, rows, study.system.box) {}
  Bodies(const study::Study& study, const std::vector<double>& rows, const sampling::Vec3& edges);

  int coordinates() const { return coordinates_in(dimensions); }
  std::vector<double> rows() const { return Columns::rows(coordinates()); }

  /// Without a box the positions mean nothing and stay 0, and only the orientations move.
  bool has_box() const { return box[0] > 0; }
  int first_moving() const { return has_box() ? 0 : dimensions; }
  int moving() const { return coordinates() - first_moving(); }

  /// A closed axis runs from 0 to the edge. Its period is twice that, so that the nearest image of
  /// a body is always the body itself, and the loops over pairs need not know of walls.
  Periods periods() const {
    Periods result = box.edges;
    if (!box.periodic[last_axis()]) result[last_axis()] *= 2;
    return result;
  }

  int last_axis() const { return dimensions - 1; }

  /// Gives the box these edges, and scales the positions with it.
  void resize_box(const sampling::Vec3& edges);

  /// With positions from 0 to the box's edge.
  study::Configuration configuration() const;

  int dimensions;
  const Kind* kind;
  study::Precision precision;
  sampling::Box box;
  bool feel_height;  // whether an external force may act along the last axis
};

/// The box in which the study starts.
sampling::Box box_of(const study::Study& study);

}  // namespace torsamp::physics
