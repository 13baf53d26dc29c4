#pragma once

#include "sampling/grid.hpp"

namespace torsamp::sampling {

/// What is sampled, and how finely. It decides which channels a block has.
struct Layout {
  Grid grid;       // the finest grid of the angle
  int degree = 0;  // the highest spherical harmonic; 0 if the whole sphere is not sampled

  /// 0 in the laboratory's frame. Otherwise angles are measured about the director of each instant,
  /// which repeats that many times in a full turn: 2 for a nematic, and in a plane also 4 or 6.
  int director_fold = 0;

  int layers = 0;  // the finest grid along the box's last axis; 0 if positions are not sampled

  bool cages = false;  // whether the bodies are hard, so that their cages stand in for torques

  bool operator==(const Layout&) const = default;
};

}  // namespace torsamp::sampling
