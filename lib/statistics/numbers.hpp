// What every part of the statistics deals in.
#pragma once

#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace torsamp::statistics {

using Vector = std::vector<double>;

/// Stands for a number that the data cannot tell.
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// A Δ that is no more than the rounding of f.
inline constexpr double rounding_delta = 1e-26;

struct Measured {
  double value = unknown, se = unknown;
};

/// A column of a table, with its standard errors.
struct Curve {
  std::string name;
  Vector value, se;
};

/// One-line messages for the user. A warning casts doubt on the numbers; a note explains them.
struct Remarks {
  std::vector<std::string> warnings, notes;
};

constexpr double square(double x) { return x * x; }

inline void add_scaled(Vector& sum, double factor, const Vector& term) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

inline Vector difference(Vector a, const Vector& b) {
  add_scaled(a, -1, b);
  return a;
}

inline Vector scaled(Vector values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

}  // namespace torsamp::statistics
