#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "sampling/harmonics.hpp"
#include "statistics/delta/known.hpp"
#include "statistics/estimators/boltzmann.hpp"

namespace torsamp::statistics {
namespace {

// The intervals of the Gauss rules along z and in the angle, at least. A wall's potential changes
// within a tenth of a body, and a slit may be a hundred bodies wide.
constexpr int height_intervals = 256, angle_intervals = 48;

// Points in the azimuth, for a field that depends on it and on the height.
constexpr int joint_ring_points = 32;

// ∫ exp(-V/kT) over each cell of so many layers, in an arbitrary unit.
Vector cell_masses(const sampling::Description& description, int layers) {
  const sampling::Field& field = description.field;
  const sampling::Grid& grid = description.layout.grid;
  const int ring = grid.dimensions == 2 || field.is_axial() ? 1 : joint_ring_points;
  const auto potential = [&](double height, double angle, int point) {
    const auto u = grid.dimensions == 2 ? direction(std::numbers::pi / 2, angle)
                                        : direction(angle, 2 * std::numbers::pi * point / ring);
    return field.potential(height * field.edge, u) / description.temperature;
  };
  double lowest = HUGE_VAL;
  for (int k = 0; k < height_intervals; ++k) {
    for (int j = 0; j < angle_intervals * ring; ++j) {
      lowest = std::min(lowest, potential((k + 0.5) / height_intervals,
                                          grid.range() * (j % angle_intervals) / angle_intervals,
                                          j / angle_intervals));
    }
  }
  const auto over_height = [&](int layer, double angle) {
    const int parts = (height_intervals + layers - 1) / layers;
    const auto factor = [&](double part) {
      double sum = 0;
      for (int k = 0; k < ring; ++k)
        sum += std::exp(lowest - potential((layer + part / parts) / layers, angle, k));
      return sum;
    };
    double sum = 0;
    for (int part = 0; part < parts; ++part)
      sum += boost::math::quadrature::gauss<double, 4>::integrate(factor, 1.0 * part, part + 1.0);
    return sum;
  };
  Vector masses;
  for (int layer = 0; layer < layers; ++layer) {
    const Vector means = bin_means(
        grid, [&](double angle) { return over_height(layer, angle); }, angle_intervals);
    for (int bin = 0; bin < grid.bins; ++bin) masses.push_back(means[bin] * grid.measure(bin));
  }
  return masses;
}

// Cell means of the distribution whose integral over the angle has the mean 1.
Vector cell_means(const sampling::Description& description, int layers) {
  const sampling::Grid& grid = description.layout.grid;
  Vector means = cell_masses(description, layers);
  const double scale = layers / sum_of(means);
  for (int k = 0; k < std::ssize(means); ++k) means[k] *= scale / grid.measure(k % grid.bins);
  return means;
}

}  // namespace

KnownDistribution exact_joint(const sampling::Description& description, double per_area) {
  const double edge = description.box[description.layout.grid.dimensions - 1];
  return {scaled(cell_means(description, description.layout.layers), per_area / edge)};
}

KnownDistribution exact_profile(const sampling::Description& description) {
  if (description.field.depends_on_height()) return {cell_means(description, 1)};
  const Vector means = bin_means(description.layout.grid, Boltzmann(description));
  return {scaled(means, 1 / sum_of_products(means, measures(description.layout.grid)))};
}

// The Gauss-Legendre rule in cos θ is exact to the same degree as the rings are in φ.
KnownDistribution exact_harmonics(const sampling::Description& description) {
  using Rule = boost::math::quadrature::gauss<double, ring_points / 2>;
  const Boltzmann factor(description);
  const sampling::Harmonics harmonics(description.layout.degree);
  Vector sums(sampling::harmonic_count(description.layout.degree));
  double mass = 0, power = 0;
  for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
    const double weight = Rule::weights()[i] * ring_step;
    for (const double z : {Rule::abscissa()[i], -Rule::abscissa()[i]}) {
      for (int j = 0; j < ring_points; ++j) {
        const auto u = direction(std::acos(z), j * ring_step);
        const double f = factor.at(u);
        mass += weight * f;
        power += weight * f * f;
        add_scaled(sums, weight * f, harmonics(u));
      }
    }
  }
  return {scaled(sums, 1 / mass),
          std::max(0.0, power - sum_of_products(sums, sums)) / square(mass)};
}

}  // namespace torsamp::statistics
