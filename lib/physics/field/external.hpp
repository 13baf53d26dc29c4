#pragma once

#include "physics/field/series.hpp"

namespace torsamp::physics {

/// What the walls do to all bodies together.
struct WallLoad {
  double strongest = 0;  // the largest force on one body; infinite if one touches a wall
  double virial = 0;     // Σ force × distance from the wall to the centre
};

/// The field and the walls, for all bodies at once. The upper wall is at the edge of their box.
class ExternalField {
 public:
  explicit ExternalField(const sampling::Field& field);

  /// Writes -∂V/∂(coordinate) to the columns of those coordinates on which V may depend.
  WallLoad forces(const Bodies& bodies, Columns& out) const;

  /// Writes V to one column. It is infinite for a body that touches a wall.
  void energies(const Bodies& bodies, double* out) const;

 private:
  /// Adds the part that depends on the height to whichever of the two is not null.
  WallLoad add_height_part(const Bodies& bodies, double* energies, Columns* forces) const;

  sampling::Field field_;
  Series series_;
  std::vector<Series> factors_;  // of the field's products
  mutable Columns factor_;       // scratch space: one factor's value, then its forces
};

}  // namespace torsamp::physics
