#include "statistics/estimators/order_tensor.hpp"

#include <cmath>
#include <numbers>

#include "statistics/numerics/algebra.hpp"

namespace torsamp::statistics {
namespace {

// A director has no sign. It is given the one towards this vector, which is on no line of symmetry.
constexpr sampling::Vec3 sign_convention{0.7, 0.8, 1};

// In the order of the names. The director has no sign of its own, and is turned towards `near`.
Vector tensor_values(const Vector& observed, std::size_t first, const sampling::Vec3& near) {
  const auto harmonic = [&](int m) { return observed[first + 2 + m]; };
  const double scale = std::sqrt(0.6 * std::numbers::pi);
  const double zz = std::sqrt(0.8 * std::numbers::pi) * harmonic(0), split = scale * harmonic(2);
  const double xx = split - zz / 2, yy = -split - zz / 2;
  const double xy = scale * harmonic(-2), xz = scale * harmonic(1), yz = scale * harmonic(-1);
  auto [other, middle, main] = eigenpairs({{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}}});
  if (-other.value > main.value) std::swap(other, main);
  const auto [x, y, z] = main.vector;
  const double sign = std::copysign(1.0, sampling::dot(main.vector, near));
  return {xx,       yy,       zz,      xy, xz, yz, main.value, std::abs(middle.value - other.value),
          sign * x, sign * y, sign * z};
}

}  // namespace

// Eigenvalues are not linear in the sums, so the errors come from the jackknife.
std::vector<Measured> order_tensor(const std::vector<BatchMean>& batches, std::size_t first) {
  const Average average(batches);
  const Vector value = tensor_values(average.mean, first, sign_convention);
  const sampling::Vec3 axis{value[director], value[director + 1], value[director + 2]};
  Vector variance(value.size());
  for (std::size_t i = 0; i < batches.size() && batches.size() > 1; ++i) {
    const double lever = batches[i].weight / (average.weight - batches[i].weight);
    Vector others = average.mean;
    add_scaled(others, lever, difference(average.mean, batches[i].values));
    const Vector shift = difference(tensor_values(others, first, axis), value);
    for (std::size_t k = 0; k < value.size(); ++k) {
      variance[k] += average.spread.share(i) * square(shift[k] / lever);
    }
  }
  std::vector<Measured> found;
  for (std::size_t k = 0; k < value.size(); ++k) {
    found.push_back({value[k], std::sqrt(variance[k]) * average.spread.widening()});
  }
  return found;
}

}  // namespace torsamp::statistics
