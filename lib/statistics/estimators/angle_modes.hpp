#pragma once

#include "statistics/numerics/bins.hpp"

namespace torsamp::statistics {

/// The leading Fourier or Legendre modes on a grid, without the flat one. They are orthonormal
/// with its measure.
struct AngleModes {
  explicit AngleModes(const sampling::Grid& grid);

  Vector functions;         // their bin values, end to end
  Vector eigenvalues;       // of -R², for each mode
  std::vector<Span> bands;  // the modes of each wave number or degree
  bool has_rest;            // whether the grid holds finer detail
};

}  // namespace torsamp::statistics
