#include "statistics/numerics/algebra.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>

#include "sampling/director/vector_math.hpp"

namespace torsamp::statistics {
namespace {

// Enough independent partial sums to keep the widest vector units busy.
constexpr std::size_t lanes = 32;

// So many entries of a function and of three profiles stay in the fastest cache together.
constexpr std::size_t cached_entries = 1152;

template <class Term>
double sum_in_lanes(std::size_t count, const Term& term) {
  double sum = 0;
  std::size_t i = 0;
  if (count >= lanes) {
    std::array<double, lanes> partial{};
    for (; i + lanes <= count; i += lanes) {
      for (std::size_t lane = 0; lane < lanes; ++lane) partial[lane] += term(i + lane);
    }
    for (std::size_t lane = 0; lane < 8; ++lane) {
      sum += (partial[lane] + partial[lane + 8]) + (partial[lane + 16] + partial[lane + 24]);
    }
  }
  for (; i < count; ++i) sum += term(i);
  return sum;
}

TORSAMP_VECTORISED double dot(const double* a, const double* b, std::size_t count) {
  return sum_in_lanes(count, [=](std::size_t i) { return a[i] * b[i]; });
}

TORSAMP_VECTORISED void add_multiple(double* sum, double factor, const double* term,
                                     std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) sum[i] += factor * term[i];
}

}  // namespace

void add_scaled(Vector& sum, double factor, const Vector& term) {
  add_multiple(sum.data(), factor, term.data(), sum.size());
}

Vector difference(Vector a, const Vector& b) {
  add_scaled(a, -1, b);
  return a;
}

TORSAMP_VECTORISED Vector scaled(Vector values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

TORSAMP_VECTORISED double sum_of(const Vector& values) {
  return sum_in_lanes(values.size(), [&](std::size_t i) { return values[i]; });
}

double sum_of_products(const Vector& a, const Vector& b) {
  return dot(a.data(), b.data(), a.size());
}

TORSAMP_VECTORISED double overlap(const Vector& a, const Vector& b, const Vector& measure) {
  return sum_in_lanes(a.size(), [&](std::size_t i) { return a[i] * measure[i] * b[i]; });
}

TORSAMP_VECTORISED double squared_distance(const Vector& a, const Vector& b,
                                           const Vector& measure) {
  return sum_in_lanes(a.size(), [&](std::size_t i) { return square(a[i] - b[i]) * measure[i]; });
}

std::vector<Vector> project(const Vector& functions, const std::vector<Vector>& profiles,
                            const Vector& measure) {
  const std::size_t bins = measure.size(), count = functions.size() / bins;
  const std::size_t stride = std::min(bins, cached_entries);
  std::vector<Vector> overlaps(profiles.size(), Vector(count));
  Vector masses(profiles.size() * stride);
  for (std::size_t first = 0; first < bins; first += stride) {
    const std::size_t size = std::min(stride, bins - first);
    for (std::size_t p = 0; p < profiles.size(); ++p) {
      const double* values = &profiles[p][first];
      std::transform(values, values + size, &measure[first], &masses[p * stride],
                     std::multiplies());
    }
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t p = 0; p < profiles.size(); ++p) {
        overlaps[p][k] += dot(&functions[k * bins + first], &masses[p * stride], size);
      }
    }
  }
  return overlaps;
}

void add_series(const Vector& functions, const Vector& coefficients, Vector& profile) {
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    if (coefficients[k] == 0) continue;
    add_multiple(profile.data(), coefficients[k], &functions[k * profile.size()], profile.size());
  }
}

std::array<Eigenpair, 3> eigenpairs(const std::array<sampling::Vec3, 3>& matrix) {
  Eigen::Matrix3d copy;
  for (int i = 0; i < 3; ++i) copy.row(i) << matrix[i][0], matrix[i][1], matrix[i][2];
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(copy);
  std::array<Eigenpair, 3> pairs{};
  for (int i = 0; i < 3; ++i) {
    const auto vector = solver.eigenvectors().col(i);
    pairs[i] = {solver.eigenvalues()[i], {vector[0], vector[1], vector[2]}};
  }
  return pairs;
}

}  // namespace torsamp::statistics
