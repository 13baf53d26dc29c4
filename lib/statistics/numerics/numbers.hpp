// The small types that every part of the statistics uses.
#pragma once

#include <limits>
#include <string>
#include <vector>

namespace torsamp::statistics {

using Vector = std::vector<double>;

/// Stands for a number that the data cannot tell.
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// A squared error below this is only rounding: f is of order 1 and has about 13 good digits.
inline constexpr double rounding_delta = 1e-26;

/// A value and its standard error.
struct Measured {
  double value = unknown, se = unknown;
};

/// A column of a table, with its standard errors.
struct Curve {
  std::string name;
  Vector value, se;
};

/// The indices [first, last).
struct Span {
  std::size_t first = 0, last = 0;

  std::size_t size() const { return last - first; }
};

constexpr double square(double x) { return x * x; }

}  // namespace torsamp::statistics
