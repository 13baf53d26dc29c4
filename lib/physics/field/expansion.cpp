#include "physics/field/expansion.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "sampling/harmonics.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

using sampling::Field;
using std::numbers::pi;
using Spectrum = std::vector<std::complex<double>>;

class Expansion {
 public:
  Expansion(const std::function<double(double, double)>& function, const Formula& formula,
            double scale)
      : function_(function), dimensions_(formula.dimensions()), scale_(scale) {
    if (formula.is_constant()) {
      add(0, 0, value(0, 0));
    } else if (dimensions_ == 2 || formula.is_axial()) {
      expand_in_one_angle();
    } else {
      expand_on_sphere();
    }
  }

  const Field& field() const { return field_; }

  /// Whether the series meets the formula between the points that it was made from.
  bool is_faithful() {
    const auto meets = [&](double theta, double phi) {
      if (dimensions_ == 2) theta = pi / 2;
      const double error = field_.potential(unit_vector(theta, phi)) - value(theta, phi);
      return std::abs(error) <= tolerated * scale_;
    };
    constexpr int points = 200;
    for (int k = 0; k <= points; ++k) {
      if (!meets(pi * k / points, 2 * pi * std::fmod(k * std::numbers::phi, 1))) return false;
    }
    return true;
  }

 private:
  double value(double theta, double phi) {
    const double v = function_(theta, phi);
    scale_ = std::max(scale_, std::abs(v));
    return v;
  }

  double cleaned(double x) const { return std::abs(x) > negligible * scale_ ? x : 0; }

  void add(int m, int n, double cosine, double sine = 0) {
    const Field::Term term{m, n, cleaned(cosine), cleaned(sine)};
    if (term.cosine != 0 || term.sine != 0) field_.terms.push_back(term);
  }

  // T_n(cos θ) = cos nθ, so a Chebyshev series is the Fourier series round a meridian.
  void expand_in_one_angle() {
    std::vector<double> values(8 * max_order);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double angle = 2 * pi * k / values.size();
      values[k] = dimensions_ == 2 ? value(pi / 2, angle) : value(pi - std::abs(pi - angle), 0);
    }
    const Spectrum series = fourier_series(values, max_order);
    for (int k = 0; k <= max_order; ++k) {
      dimensions_ == 2 ? add(k, 0, series[k].real(), series[k].imag())
                       : add(0, k, series[k].real());
    }
  }

  // Dividing the part that goes with mφ by sin^m θ would magnify rounding near the poles. So
  // project on spherical harmonics, drop those that are only rounding, and convert the rest.
  void expand_on_sphere() {
    constexpr int order = max_sphere_order, rings = order + 17;
    const sampling::Harmonics harmonics(order);
    Spectrum moments(sampling::harmonic_count(order));
    std::vector<double> ring(2 * rings);
    using Gauss = boost::math::quadrature::gauss<double, rings>;  // lists the nodes with z >= 0
    for (int node = -rings / 2; node <= rings / 2; ++node) {
      const double theta = std::acos(std::copysign(Gauss::abscissa()[std::abs(node)], node));
      const double weight = Gauss::weights()[std::abs(node)];
      for (int k = 0; k < 2 * rings; ++k) ring[k] = value(theta, pi * k / rings);
      const Spectrum series = fourier_series(ring, order);
      const std::vector<double> y = harmonics(unit_vector(theta, 0));
      for (int m = 0; m <= order; ++m) {
        for (int l = m; l <= order; ++l) {
          const int k = sampling::harmonic_index(l, m);
          moments[k] += (m == 0 ? 2 : 1) * pi * weight * y[k] * series[m];
        }
      }
    }
    for (auto& moment : moments) moment = {cleaned(moment.real() / 4), cleaned(moment.imag() / 4)};

    // With ux + i uy = 1, a harmonic is its polynomial in uz alone.
    std::vector<std::vector<double>> polynomials(2 * rings);
    for (int k = 0; k < 2 * rings; ++k)
      polynomials[k] = harmonics({1, 0, std::cos(pi * k / rings)});
    for (int m = 0; m <= order; ++m) add_azimuthal_order(m, moments, polynomials);
  }

  void add_azimuthal_order(int m, const Spectrum& moments,
                           const std::vector<std::vector<double>>& polynomials) {
    std::vector<double> cosines(polynomials.size()), sines(polynomials.size());
    std::array<int, 2> highest{-1, -1};  // even and odd degree in uz
    for (int l = m; l <= max_sphere_order; ++l) {
      const int index = sampling::harmonic_index(l, m);
      if (moments[index] == 0.0) continue;
      highest[(l - m) % 2] = l - m;
      for (std::size_t k = 0; k < polynomials.size(); ++k) {
        cosines[k] += 4 * moments[index].real() * polynomials[k][index];
        sines[k] += 4 * moments[index].imag() * polynomials[k][index];
      }
    }
    const int degree = std::max(highest[0], highest[1]);
    const Spectrum a = fourier_series(cosines, degree), b = fourier_series(sines, degree);
    for (int n = 0; n <= degree; ++n) {
      if (n <= highest[n % 2]) add(m, n, a[n].real(), b[n].real());
    }
  }

  const std::function<double(double, double)>& function_;
  int dimensions_;
  double scale_;  // the largest |V| seen
  Field field_;
};

}  // namespace

Spectrum fourier_series(const std::vector<double>& values, int order) {
  const std::size_t n = values.size();
  Spectrum roots(n), series(order + 1);
  for (std::size_t k = 0; k < n; ++k) roots[k] = std::polar(1.0, 2 * pi * k / n);
  for (std::size_t m = 0; m < series.size(); ++m) {
    for (std::size_t k = 0; k < n; ++k) series[m] += values[k] * roots[m * k % n];
    series[m] *= (m == 0 ? 1.0 : 2.0) / n;
  }
  return series;
}

std::vector<Field::Term> expand_in_angles(const std::function<double(double, double)>& function,
                                          const Formula& formula, bool polar, double scale) {
  const int dimensions = formula.dimensions();
  Expansion expansion(function, formula, scale);
  if (!expansion.is_faithful()) {
    support::refuse(
        "system.field is not smooth, or too sharp for a series of order {}: it may have no jump or "
        "kink, {}",
        dimensions == 2 ? fmt::format("{}", max_order)
                        : fmt::format("{} ({} in theta alone)", max_sphere_order, max_order),
        dimensions == 2 ? "and must repeat after 2 pi" : "not even at the poles");
  }
  const auto is_odd = [](const Field::Term& term) { return (term.m + term.n) % 2 == 1; };
  if (!polar && std::ranges::any_of(expansion.field().terms, is_odd)) {
    support::refuse(
        "system.field changes when a particle is turned end over end, but sampling.symmetry is "
        "head-tail; set it to polar");
  }
  return expansion.field().terms;
}

Field expand_field(const std::string& text, int dimensions, bool polar) {
  Formula formula(text, dimensions);
  return {expand_in_angles([&](double theta, double phi) { return formula(theta, phi); }, formula,
                           polar)};
}

}  // namespace torsamp::physics
