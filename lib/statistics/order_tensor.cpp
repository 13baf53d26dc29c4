#include "statistics/order_tensor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "statistics/algebra.hpp"
#include "statistics/series.hpp"

namespace torsamp::statistics {
namespace {

constexpr std::array tensor_names{"q_xx",       "q_yy",       "q_zz",          "q_xy",
                                  "q_xz",       "q_yz",       "nematic_order", "biaxiality",
                                  "director_x", "director_y", "director_z"};
constexpr std::size_t biaxiality = 7, director = 8;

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

// Eigenvalues are not linear in the sums, so the errors come from the jackknife.
std::vector<Measured> tensor_with_errors(const std::vector<Draw>& parts, std::size_t first) {
  const Average average(parts);
  const Vector value = tensor_values(average.mean, first, {0.7, 0.8, 1});
  const sampling::Vec3 axis{value[director], value[director + 1], value[director + 2]};
  Vector variance(value.size());
  for (std::size_t i = 0; i < parts.size() && parts.size() > 1; ++i) {
    const double lever = parts[i].weight / (average.weight - parts[i].weight);
    Vector others = average.mean;
    add_scaled(others, lever, difference(average.mean, parts[i].values));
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

}  // namespace

void add_order_tensor(const std::vector<Draw>& parts, bool has_torques, Summary& summary) {
  const auto counted = tensor_with_errors(parts, tensor_by_counting);
  for (std::size_t k = 0; k < counted.size(); ++k) {
    summary.rows.push_back({tensor_names[k], counted[k]});
  }
  if (counted[biaxiality].value < 3 * counted[biaxiality].se) {
    summary.remarks.notes.emplace_back(
        "the biaxiality cannot be told from zero: noise alone always makes it positive");
  }
  if (!has_torques) return;
  const auto from_torque = tensor_with_errors(parts, tensor_by_torque);
  for (std::size_t k = 0; k < director; ++k) {
    summary.rows.push_back({std::string(tensor_names[k]) + "_torque", from_torque[k]});
  }
}

}  // namespace torsamp::statistics
