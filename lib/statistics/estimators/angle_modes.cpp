#include "statistics/estimators/angle_modes.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace torsamp::statistics {
namespace {

// Smooth distributions need fewer, and time and memory grow with this number. Finer detail is not
// lost: it forms one more band, the rest. SmoothBasis counts on the 32 waves that these make.
constexpr int most_modes = 64;

void make_fourier_modes(const sampling::Grid& grid, int step, AngleModes& modes) {
  const double norm = std::sqrt(2 / grid.range());
  for (int k = 1; 2 * k <= most_modes && 2 * k < grid.bins; ++k) {
    const double turn = 2 * std::numbers::pi * k / grid.bins;
    for (const double phase : {0.0, std::numbers::pi / 2}) {
      for (int bin = 0; bin < grid.bins; ++bin) {
        modes.functions.push_back(norm * std::cos(turn * (bin + 0.5) - phase));
      }
      modes.eigenvalues.push_back(square(step * k));
    }
    modes.bands.push_back({modes.eigenvalues.size() - 2, modes.eigenvalues.size()});
  }
}

// Stieltjes' recurrence gives the polynomials in cos θ, or cos² θ, that are orthonormal on this
// very grid. They tend to Legendre's, and unlike those leave no error on coarse grids.
void make_legendre_modes(const sampling::Grid& grid, int step, AngleModes& modes) {
  const Vector measure = measures(grid);
  Vector x(grid.bins), before(grid.bins), now(grid.bins, std::sqrt(1 / sum_of(measure)));
  for (int bin = 0; bin < grid.bins; ++bin) x[bin] = std::cos(step * grid.centre(bin));
  for (int k = 1; k <= most_modes && k < grid.bins; ++k) {
    Vector next = now;
    for (int bin = 0; bin < grid.bins; ++bin) next[bin] *= x[bin];
    add_scaled(next, -overlap(next, before, measure), before);
    add_scaled(next, -overlap(next, now, measure), now);
    before = std::exchange(now, scaled(next, 1 / std::sqrt(overlap(next, next, measure))));
    modes.functions.insert(modes.functions.end(), now.begin(), now.end());
    modes.eigenvalues.push_back(step * k * (step * k + 1));
    modes.bands.push_back({modes.eigenvalues.size() - 1, modes.eigenvalues.size()});
  }
}

}  // namespace

AngleModes::AngleModes(const sampling::Grid& grid) {
  functions.reserve(static_cast<std::size_t>(most_modes) * grid.bins);
  const int step = grid.symmetry == sampling::Symmetry::polar ? 1 : 2;
  (grid.dimensions == 2 ? make_fourier_modes : make_legendre_modes)(grid, step, *this);
  has_rest = std::ssize(eigenvalues) + 1 < grid.bins;
}

}  // namespace torsamp::statistics
