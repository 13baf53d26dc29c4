// exp(-V/kT): the distribution of free rotors.
#pragma once

#include <numbers>

#include "sampling/description.hpp"

namespace torsamp::statistics {

/// The points of the trapezoidal rule in the azimuth, which converges fast on a circle.
inline constexpr int ring_points = 256;
inline constexpr double ring_step = 2 * std::numbers::pi / ring_points;

sampling::Vec3 direction(double theta, double phi);

/// Whether the field is known, and is a function of the sampled angle and of nothing else.
bool acts_on_the_angle_alone(const sampling::Description& description);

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

}  // namespace torsamp::statistics
