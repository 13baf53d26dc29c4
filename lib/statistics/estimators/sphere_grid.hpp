#pragma once

#include "statistics/numerics/numbers.hpp"

namespace torsamp::statistics {

/// The centres of equal cells in θ and φ over the whole sphere; φ runs fastest.
class SphereGrid {
 public:
  SphereGrid(int degree, int thetas, int phis);

  /// Sums a series of real spherical harmonics at every point.
  Vector operator()(const Vector& coefficients) const;

  Vector theta, phi, measure;  // by point

 private:
  int degree_;
  std::vector<Vector> meridian_;  // by θ: the harmonics at φ = 0
  Vector waves_;                  // for m from -degree to degree: sin |m|φ or cos mφ at every φ
};

}  // namespace torsamp::statistics
