#include "statistics/numerics/smooth_basis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sampling/director/vector_math.hpp"
#include "statistics/numerics/algebra.hpp"

namespace torsamp::statistics {
namespace {

// Half a panel holds at most 1.4 radians of a wave. The first Chebyshev term that is left out is
// then J₁₆(1.4), which is 2e-16.
constexpr std::size_t panels = 72, terms = 16;

// On fewer bins the functions fit in the cache as they are.
constexpr std::size_t fewest_bins = 3000;

// Gram's polynomials, by Stieltjes' recurrence.
Vector discrete_polynomials(std::size_t points) {
  Vector all, before(points), now(points, 1 / std::sqrt(points));
  for (std::size_t degree = 0; degree < terms; ++degree) {
    all.insert(all.end(), now.begin(), now.end());
    Vector next = now;
    for (std::size_t i = 0; i < points; ++i) next[i] *= static_cast<double>(2 * i + 1) - points;
    add_scaled(next, -sum_of_products(next, before), before);
    before = std::exchange(now, scaled(next, 1 / std::sqrt(sum_of_products(next, next))));
  }
  return all;
}

TORSAMP_VECTORISED void put_moments(const double* values, const double* measure, std::size_t count,
                                    const double* by_bin, double* moments) {
  std::array<double, terms> sums{};
  for (std::size_t i = 0; i < count; ++i) {
    const double mass = values[i] * measure[i];
#pragma GCC unroll 1  // so that this loop is the one that becomes vectors
    for (std::size_t q = 0; q < terms; ++q) sums[q] += mass * by_bin[i * terms + q];
  }
  std::ranges::copy(sums, moments);
}

TORSAMP_VECTORISED void add_polynomial(const double* moments, const double* by_degree,
                                       std::size_t count, double* __restrict values) {
  for (std::size_t i = 0; i < count; ++i) {
    double sum = 0;
    for (std::size_t q = 0; q < terms; ++q) sum += moments[q] * by_degree[q * count + i];
    values[i] += sum;
  }
}

}  // namespace

SmoothBasis::SmoothBasis(Vector functions, std::size_t bins) : bins_(bins) {
  if (bins < fewest_bins) {
    functions_ = std::move(functions);
    return;
  }
  for (const std::size_t longer : {0, 1}) {
    const std::size_t points = bins / panels + longer;
    auto& [by_degree, by_bin] = polynomials_[longer];
    by_degree = discrete_polynomials(points);
    for (std::size_t k = 0; k < by_degree.size(); ++k)
      by_bin.push_back(by_degree[k % terms * points + k / terms]);
  }
  const Vector ones(bins, 1);
  for (std::size_t first = 0; first < functions.size(); first += bins) {
    const Vector own = moments(&functions[first], ones.data());
    functions_.insert(functions_.end(), own.begin(), own.end());
  }
}

Span SmoothBasis::panel(std::size_t index) const {
  return {index * bins_ / panels, (index + 1) * bins_ / panels};
}

const SmoothBasis::Polynomials& SmoothBasis::polynomials(Span bins) const {
  return polynomials_[bins.size() - bins_ / panels];
}

Vector SmoothBasis::moments(const double* values, const double* measure) const {
  Vector found(panels * terms);
  for (std::size_t p = 0; p < panels; ++p) {
    const Span bins = panel(p);
    put_moments(values + bins.first, measure + bins.first, bins.size(),
                polynomials(bins).by_bin.data(), &found[p * terms]);
  }
  return found;
}

std::vector<Vector> SmoothBasis::project(const std::vector<Vector>& profiles,
                                         const Vector& measure) const {
  if (bins_ < fewest_bins) return statistics::project(functions_, profiles, measure);
  std::vector<Vector> all;
  all.reserve(profiles.size());
  for (const Vector& profile : profiles) all.push_back(moments(profile.data(), measure.data()));
  return statistics::project(functions_, all, Vector(panels * terms, 1));
}

void SmoothBasis::add_series(const Vector& amplitudes, Vector& profile) const {
  if (bins_ < fewest_bins) return statistics::add_series(functions_, amplitudes, profile);
  Vector sum(panels * terms);
  statistics::add_series(functions_, amplitudes, sum);
  for (std::size_t p = 0; p < panels; ++p) {
    const Span bins = panel(p);
    add_polynomial(&sum[p * terms], polynomials(bins).by_degree.data(), bins.size(),
                   &profile[bins.first]);
  }
}

}  // namespace torsamp::statistics
