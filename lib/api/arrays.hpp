// Reads a caller's arrays. What has the wrong shape or is not finite is refused by name and row.
#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "sampling/vec3.hpp"
#include "torsamp/torsamp.h"

namespace torsamp::api {

using Array = torsamp_array;

/// Beyond it, an angle has too few digits left to choose a bin.
inline constexpr double largest_angle = 1e12;

/// The arrays of one frame; null where one is not given.
struct FrameArrays {
  const Array *axes, *torques, *positions, *forces, *box;
};

/// Doubles that lie one row after another.
inline Array packed(const double* data, std::size_t rows, std::size_t columns) {
  return {data, rows, columns, static_cast<std::ptrdiff_t>(columns), 1, 0};
}

/// `form` completes "NAME must ...", and says which columns would do.
const Array& require_shape(const Array* array, std::string_view name,
                           std::optional<std::size_t> rows,
                           std::initializer_list<std::size_t> columns, std::string_view form);

/// Every number, row after row.
void read_numbers(const Array& array, std::string_view name, std::vector<double>& numbers);

/// Two columns are x and y, and a single one is z.
void read_vectors(const Array& array, std::string_view name, std::vector<sampling::Vec3>& vectors);

/// Unit vectors from vectors, from angles, which are kept in `phi`, or from quaternions.
void read_axes(const Array& axes, std::optional<int> body_axis, std::vector<sampling::Vec3>& u,
               std::vector<double>& phi);

}  // namespace torsamp::api
