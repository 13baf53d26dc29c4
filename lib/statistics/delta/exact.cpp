#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "sampling/harmonics.hpp"
#include "statistics/delta/known.hpp"
#include "statistics/estimators/boltzmann.hpp"

namespace torsamp::statistics {

KnownDistribution exact_profile(const sampling::Description& description) {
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
