// A formula in the height z and the orientation u becomes a short sum of products g(z) A(u), by
// cross approximation (Gaussian elimination with complete pivoting, as in Chebfun2). Where the
// remainder is largest, at (z', u'), the next product is its A(u) = R(z', u) times g(z) = R(z, u')
// / R(z', u'). Gravity with anchoring needs two products, however sharp each factor is.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "physics/field/expansion.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

constexpr std::size_t max_products = 32;
constexpr int probed_heights = 509, probed_directions = 101;
constexpr double exhausted = 1e-11;  // of the largest |V|: a smaller remainder is left out

struct Probe {
  double z, theta, phi;
};

/// Points that spread evenly for any count, by steps of irrational length.
Probe probe(const sampling::Field& field, double fraction, int direction) {
  const double theta = std::acos(1 - 2 * std::fmod((direction + 0.5) * std::numbers::sqrt2, 1));
  return {fraction * field.edge, field.axis == 1 ? std::numbers::pi / 2 : theta,
          2 * std::numbers::pi * std::fmod(direction * std::numbers::phi, 1)};
}

class CrossApproximation {
 public:
  CrossApproximation(Formula& formula, const sampling::Field& field) : formula_(formula) {
    std::vector<Probe> probes;
    std::vector<double> rest;
    for (int k = 0; k < probed_heights * probed_directions; ++k) {
      const int row = k / probed_directions;
      probes.push_back(probe(field, row / (probed_heights - 1.0), k % probed_directions));
      rest.push_back(formula(probes[k].theta, probes[k].phi, probes[k].z));
      scale = std::max(scale, std::abs(rest[k]));
    }
    while (pivots.size() < max_products) {
      const auto at =
          std::ranges::max_element(rest, {}, [](double x) { return std::abs(x); }) - rest.begin();
      if (std::abs(rest[at]) <= exhausted * scale) break;
      const Probe& p = probes[at];
      pivots.push_back({p, rest[at], height_factors(p.z), angle_factors(p.theta, p.phi)});
      const std::vector<double> before = rest;
      const auto column = at % probed_directions;
      for (int k = 0; k < std::ssize(rest); ++k) {
        const int own = k % probed_directions;
        rest[k] -= before[k - own + column] / before[at] * before[at - column + own];
      }
    }
  }

  /// g(z) of every product.
  std::vector<double> height_factors(double z) {
    std::vector<double> g;
    for (const Pivot& p : pivots)
      g.push_back(less(formula_(p.at.theta, p.at.phi, z), g, p.a) / p.value);
    return g;
  }

  /// A(u) of every product.
  std::vector<double> angle_factors(double theta, double phi) {
    std::vector<double> a;
    for (const Pivot& p : pivots) a.push_back(less(formula_(theta, phi, p.at.z), p.g, a));
    return a;
  }

  struct Pivot {
    Probe at;
    double value;              // of the remainder there
    std::vector<double> g, a;  // of the earlier products there
  };
  std::vector<Pivot> pivots;
  double scale = 0;  // the largest |V|

 private:
  static double less(double value, const std::vector<double>& g, const std::vector<double>& a) {
    for (std::size_t k = 0; k < g.size(); ++k) value -= g[k] * a[k];
    return value;
  }

  Formula& formula_;
};

/// T_k(cos q) = cos kq, so between walls too the profile is a Fourier series, with z going as cos
/// q.
std::vector<double> profile_of(CrossApproximation& cross, std::size_t product,
                               const sampling::Field& field) {
  std::vector<double> values(4 * max_order), profile;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double turns = static_cast<double>(k) / values.size();
    const double fraction =
        field.walls.exist ? (1 + std::cos(2 * std::numbers::pi * turns)) / 2 : turns;
    values[k] = cross.height_factors(fraction * field.edge)[product];
  }
  for (const auto& coefficient : fourier_series(values, max_order)) {
    profile.push_back(coefficient.real());
    if (!field.walls.exist && profile.size() > 1) profile.push_back(coefficient.imag());
  }
  const double least = negligible * cross.scale / std::abs(cross.pivots[product].value);
  while (profile.size() > 1 && std::abs(profile.back()) < least) profile.pop_back();
  return profile;
}

void check_faithful(Formula& formula, sampling::Field field, double scale) {
  field.walls = {.exist = field.walls.exist};
  constexpr int points = 2000;
  for (int k = 0; k <= points; ++k) {
    // The ends show a jump across a periodic face. They lie just inside the walls.
    const Probe p =
        probe(field, std::clamp(1.0 * k / points, 1e-15, 1 - 1e-15), probed_directions + k);
    const double error =
        field.potential(p.z, unit_vector(p.theta, p.phi)) - formula(p.theta, p.phi, p.z);
    if (std::abs(error) <= tolerated * scale) continue;
    const char name = "xyz"[field.axis];
    support::refuse(
        "system.field is not smooth in {}, or too sharp for {} products of series of order {}: it "
        "may have no jump or kink{}",
        name, max_products, max_order,
        field.walls.exist
            ? ""
            : fmt::format(
                  ", and must repeat after the box's edge, {}, unless walls.potential closes {}",
                  field.edge, name));
  }
}

}  // namespace

void expand_with_height(const std::string& text, bool polar, sampling::Field& field) {
  Formula formula(text, field.axis + 1);
  CrossApproximation cross(formula, field);
  for (std::size_t k = 0; k < cross.pivots.size(); ++k) {
    const auto factor = [&](double theta, double phi) {
      return cross.angle_factors(theta, phi)[k];
    };
    field.products.push_back(
        {profile_of(cross, k, field), expand_in_angles(factor, formula, polar, cross.scale)});
  }
  check_faithful(formula, field, cross.scale);
}

}  // namespace torsamp::physics
