#include "statistics/boltzmann.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sampling/harmonics.hpp"
#include "statistics/algebra.hpp"
#include "statistics/bins.hpp"

namespace torsamp::statistics {
namespace {

constexpr int ring_points = 256;  // of the trapezoidal rule, which converges fast on a circle

double ring_azimuth(int point) { return 2 * std::numbers::pi * point / ring_points; }

}  // namespace

sampling::Vec3 direction(double theta, double phi) {
  return {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
}

Boltzmann::Boltzmann(const sampling::Description& description)
    : field_(description.field),
      temperature_(description.temperature),
      lowest_(std::numeric_limits<double>::infinity()),
      dimensions_(description.layout.grid.dimensions) {
  const sampling::Grid coarse{dimensions_, description.layout.grid.symmetry, 512};
  for (int bin = 0; bin <= coarse.bins; ++bin) {
    for (const auto& u : ring(coarse.edge(bin))) lowest_ = std::min(lowest_, field_.potential(u));
  }
}

std::vector<sampling::Vec3> Boltzmann::ring(double angle) const {
  if (dimensions_ == 2) return {{std::cos(angle), std::sin(angle), 0}};
  std::vector<sampling::Vec3> points(field_.is_axial() ? 1 : ring_points);
  for (int k = 0; k < std::ssize(points); ++k) points[k] = direction(angle, ring_azimuth(k));
  return points;
}

double Boltzmann::at(const sampling::Vec3& u) const {
  return std::exp(std::clamp((lowest_ - field_.potential(u)) / temperature_, -300.0, 300.0));
}

double Boltzmann::operator()(double angle) const {
  const auto points = ring(angle);
  double sum = 0;
  for (const auto& u : points) sum += at(u);
  return sum / static_cast<double>(points.size());
}

Vector exact_profile(const sampling::Description& description) {
  const Vector means = bin_means(description.layout.grid, Boltzmann(description));
  return scaled(means, 1 / sum_of_products(means, measures(description.layout.grid)));
}

// Fejér's rule in θ is exact for polynomials in cos θ of a degree below its number of points.
ExactHarmonics exact_harmonics(const sampling::Description& description) {
  const Boltzmann factor(description);
  const sampling::Harmonics harmonics(description.layout.degree);
  Vector sums(sampling::harmonic_count(description.layout.degree));
  double mass = 0, power = 0;
  for (int i = 0; i < ring_points; ++i) {
    const double theta = std::numbers::pi * (i + 0.5) / ring_points;
    double weight = 1;
    for (int k = 2; k <= ring_points; k += 2) weight -= 2 * std::cos(k * theta) / (k * k - 1);
    weight *= 4 * std::numbers::pi / square(ring_points);
    for (int j = 0; j < ring_points; ++j) {
      const auto u = direction(theta, ring_azimuth(j));
      const double f = factor.at(u);
      mass += weight * f;
      power += weight * f * f;
      add_scaled(sums, weight * f, harmonics(u));
    }
  }
  return {scaled(sums, 1 / mass),
          std::max(0.0, power - sum_of_products(sums, sums)) / square(mass)};
}

}  // namespace torsamp::statistics
