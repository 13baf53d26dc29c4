#include "statistics/numerics/algebra.hpp"

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>

namespace torsamp::statistics {
namespace {

auto mapped(const Vector& values) {
  return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values));
}

}  // namespace

void add_scaled(Vector& sum, double factor, const Vector& term) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

Vector difference(Vector a, const Vector& b) {
  add_scaled(a, -1, b);
  return a;
}

Vector scaled(Vector values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

// Eigen's sum is not used, since the order of its terms can depend on the address.
double sum_of(const Vector& values) { return std::reduce(values.begin(), values.end()); }

double sum_of_products(const Vector& a, const Vector& b) { return mapped(a).dot(mapped(b)); }

double overlap(const Vector& a, const Vector& b, const Vector& measure) {
  return mapped(a).cwiseProduct(mapped(measure)).dot(mapped(b));
}

std::vector<Vector> project(const Vector& functions, const std::vector<Vector>& profiles,
                            const Vector& measure) {
  const Eigen::Index bins = std::ssize(measure), count = std::ssize(functions) / bins;
  const Eigen::Map<const Eigen::MatrixXd> basis(functions.data(), bins, count);
  std::vector<Vector> overlaps(profiles.size(), Vector(count));
  constexpr Eigen::Index stride = 512;  // rows that stay in the cache for all the profiles
  Eigen::VectorXd masses;
  for (Eigen::Index first = 0; first < bins && count > 0; first += stride) {
    const Eigen::Index rows = std::min(stride, bins - first);
    for (std::size_t k = 0; k < profiles.size(); ++k) {
      masses = mapped(profiles[k]).cwiseProduct(mapped(measure)).segment(first, rows);
      Eigen::Map<Eigen::VectorXd>(overlaps[k].data(), count).noalias() +=
          basis.middleRows(first, rows).transpose() * masses;
    }
  }
  return overlaps;
}

void add_series(const Vector& functions, const Vector& coefficients, Vector& profile) {
  Eigen::Index used = std::ssize(coefficients);
  while (used > 0 && coefficients[used - 1] == 0) --used;
  if (used == 0) return;
  const Eigen::Map<const Eigen::MatrixXd> basis(functions.data(), std::ssize(profile), used);
  Eigen::Map<Eigen::VectorXd>(profile.data(), basis.rows()).noalias() +=
      basis * mapped(coefficients).head(used);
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
