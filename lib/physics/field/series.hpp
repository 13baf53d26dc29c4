#pragma once

#include <vector>

#include "physics/bodies/bodies.hpp"
#include "sampling/field.hpp"

namespace torsamp::physics {

/// A series V in the orientation, laid out to be evaluated for all bodies at once.
struct Series {
  explicit Series(const std::vector<sampling::Field::Term>& terms);

  /// Writes -∂V/∂φ, or the three components of -∂V/∂u, to that many columns.
  void forces(const Bodies& bodies, double* out) const;

  /// Writes V to one column.
  void energies(const Bodies& bodies, double* out) const;

  struct Coefficient {
    double cosine = 0, sine = 0;
  };
  int step = 0;                                  // every m is a multiple of this
  std::vector<std::vector<Coefficient>> orders;  // by m / step, then by n
};

}  // namespace torsamp::physics
