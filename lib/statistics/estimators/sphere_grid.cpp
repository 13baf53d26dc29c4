#include "statistics/estimators/sphere_grid.hpp"

#include <cmath>

#include "sampling/harmonics.hpp"
#include "statistics/estimators/boltzmann.hpp"
#include "statistics/numerics/bins.hpp"

namespace torsamp::statistics {

SphereGrid::SphereGrid(int degree, int thetas, int phis) : degree_(degree) {
  const sampling::Grid rings{3, sampling::Symmetry::polar, thetas};
  const Vector azimuths = centres({2, sampling::Symmetry::polar, phis});
  const sampling::Harmonics harmonics(degree);
  for (int ring = 0; ring < thetas; ++ring) {
    meridian_.push_back(harmonics(direction(rings.centre(ring), 0)));
    theta.insert(theta.end(), phis, rings.centre(ring));
    phi.insert(phi.end(), azimuths.begin(), azimuths.end());
    measure.insert(measure.end(), phis, rings.measure(ring) / phis);
  }
  for (int m = -degree; m <= degree; ++m) {
    for (const double x : azimuths) waves_.push_back(m < 0 ? std::sin(-m * x) : std::cos(m * x));
  }
}

Vector SphereGrid::operator()(const Vector& coefficients) const {
  Vector values;
  for (const Vector& harmonics : meridian_) {
    Vector amplitudes(2 * degree_ + 1), ring(phi.size() / meridian_.size());
    for (int l = 0; l <= degree_; ++l) {
      for (int m = -l; m <= l; ++m) {
        amplitudes[m + degree_] += coefficients[sampling::harmonic_index(l, m)] *
                                   harmonics[sampling::harmonic_index(l, std::abs(m))];
      }
    }
    add_series(waves_, amplitudes, ring);
    values.insert(values.end(), ring.begin(), ring.end());
  }
  return values;
}

}  // namespace torsamp::statistics
