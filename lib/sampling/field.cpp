#include "sampling/field.hpp"

#include <algorithm>
#include <complex>
#include <utility>

namespace torsamp::sampling {
namespace {

struct Chebyshev {
  double value, slope;
};

Chebyshev chebyshev(int n, double z) {
  Chebyshev now{1, 0}, before{z, 1};  // T(0) and T(-1)
  for (int k = 0; k < n; ++k) {
    before = std::exchange(
        now, {2 * z * now.value - before.value, 2 * (now.value + z * now.slope) - before.slope});
  }
  return now;
}

// (cosine - i sine) (ux + i uy)^power, whose real part is the bracket of the series.
std::complex<double> azimuthal(const Field::Term& term, const Vec3& u, int power) {
  std::complex<double> product(term.cosine, -term.sine);
  for (int k = 0; k < power; ++k) product *= std::complex(u[0], u[1]);
  return product;
}

}  // namespace

double Field::potential(const Vec3& u) const {
  double sum = 0;
  for (const Term& term : terms) {
    sum += chebyshev(term.n, u[2]).value * azimuthal(term, u, term.m).real();
  }
  return sum;
}

Vec3 Field::torque(const Vec3& u) const {
  Vec3 gradient{};
  for (const Term& term : terms) {
    const auto [value, slope] = chebyshev(term.n, u[2]);
    const auto along_x = value * term.m * azimuthal(term, u, term.m - 1);
    gradient[0] += along_x.real();
    gradient[1] -= along_x.imag();
    gradient[2] += slope * azimuthal(term, u, term.m).real();
  }
  return cross(gradient, u);
}

bool Field::is_axial() const {
  return std::ranges::all_of(terms, [](const Term& term) { return term.m == 0; });
}

}  // namespace torsamp::sampling
