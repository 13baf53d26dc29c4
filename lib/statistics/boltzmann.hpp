// exp(-V/kT): the distribution of free rotors.
#pragma once

#include "sampling/description.hpp"
#include "statistics/numbers.hpp"

namespace torsamp::statistics {

sampling::Vec3 direction(double theta, double phi);

/// The Boltzmann factor of the field, scaled to be about 1 at its peak and never 0.
class Boltzmann {
 public:
  explicit Boltzmann(const sampling::Description& description);

  double at(const sampling::Vec3& u) const;

  /// At the grid's angle; in three dimensions, the mean over the azimuth.
  double operator()(double angle) const;

 private:
  std::vector<sampling::Vec3> ring(double angle) const;

  sampling::Field field_;
  double temperature_, lowest_;
  int dimensions_;
};

/// Normalised bin means on the finest grid.
Vector exact_profile(const sampling::Description& description);

struct ExactHarmonics {
  Vector coefficients;  // up to the sampled degree
  double beyond;        // ∫ f² dΩ of all higher degrees
};

ExactHarmonics exact_harmonics(const sampling::Description& description);

}  // namespace torsamp::statistics
