// What the tests of the statistics and of their tables share.
#pragma once

#include <algorithm>

#include "rotors.hpp"
#include "statistics/delta/known.hpp"
#include "testing.hpp"

namespace checks {
using namespace torsamp::statistics;
using torsamp::sampling::Block;
using torsamp::sampling::Grid;
using torsamp::sampling::MemoryDataset;
using torsamp::sampling::Symmetry;
using torsamp::sampling::Torques;

inline void check_agrees(const Measured& measured, double truth) {
  REQUIRE(std::isfinite(measured.se));
  CHECK(measured.value == Approx(truth).epsilon(0).margin(4.5 * measured.se + 1e-12));
}

inline Measured mean_of(const Vector& values) {
  std::vector<BatchMean> draws;
  for (const double value : values) draws.push_back({0, 1, {value}});
  return Average(draws)[0];
}

/// Infinite if either has an entry that is no number.
inline double largest_gap(const Vector& a, const Vector& b) {
  double largest = 0;
  for (const double gap : difference(a, b)) {
    largest = std::max(largest, std::isnan(gap) ? HUGE_VAL : std::abs(gap));
  }
  return largest;
}

/// A field, and a mean field with another symmetry, neither of them even in the angle.
inline Rotors in_two_fields(int dimensions, Symmetry symmetry) {
  Rotors rotors{dimensions, symmetry};
  const int wave = symmetry == Symmetry::polar ? 1 : 2;
  if (dimensions == 2) {
    rotors.field.terms = {{wave, 0, -0.5, 0.3}};
    rotors.mean_field.terms = {{2 * wave, 0, 0.2, -0.1}};
  } else {
    rotors.field.terms = {{0, wave, -0.5}};
    rotors.mean_field.terms = {{0, 2 * wave, 0.2}};
  }
  return rotors;
}

}  // namespace checks
