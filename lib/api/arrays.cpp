#include "api/arrays.hpp"

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "trajectory/bodies/quaternion.hpp"
#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::api {
namespace {

using sampling::Vec3;

// Calls store(row, column, value) for every number.
template <class Store>
void for_each_number(const Array& array, std::string_view name, const Store& store) {
  const auto read = [&](const auto* data) {
    for (std::size_t row = 0; row < array.rows; ++row) {
      const auto* numbers = data + static_cast<std::ptrdiff_t>(row) * array.row_stride;
      for (std::size_t column = 0; column < array.columns; ++column) {
        const double value = numbers[static_cast<std::ptrdiff_t>(column) * array.column_stride];
        if (!(std::abs(value) <= trajectory::largest_value)) {
          support::refuse("{}: row {} holds {}, which is not finite, or over {}", name, row, value,
                          trajectory::largest_value);
        }
        store(row, column, value);
      }
    }
  };
  array.is_float != 0 ? read(static_cast<const float*>(array.data))
                      : read(static_cast<const double*>(array.data));
}

}  // namespace

const Array& require_shape(const Array* array, std::string_view name,
                           std::optional<std::size_t> rows,
                           std::initializer_list<std::size_t> columns, std::string_view form) {
  if (array != nullptr && array->rows == 0) support::refuse("{}: a frame needs a particle", name);
  if (array == nullptr || array->data == nullptr) support::refuse("{} must be given", name);
  if (std::ranges::count(columns, array->columns) == 0) {
    support::refuse("{} must {}, but the array is {} by {}", name, form, array->rows,
                    array->columns);
  }
  if (rows && array->rows != *rows) {
    support::refuse("{} must have {} rows, not {}", name, *rows, array->rows);
  }
  return *array;
}

void read_numbers(const Array& array, std::string_view name, std::vector<double>& numbers) {
  numbers.resize(array.rows * array.columns);
  for_each_number(array, name, [&](std::size_t row, std::size_t column, double value) {
    numbers[row * array.columns + column] = value;
  });
}

void read_vectors(const Array& array, std::string_view name, std::vector<Vec3>& vectors) {
  if (array.columns < 3) vectors.clear();
  vectors.resize(array.rows);
  const std::size_t first = array.columns == 1 ? 2 : 0;
  for_each_number(array, name, [&](std::size_t row, std::size_t column, double value) {
    vectors[row][first + column] = value;
  });
}

void read_axes(const Array& axes, std::optional<int> body_axis, std::vector<Vec3>& u,
               std::vector<double>& phi) {
  phi.clear();
  u.resize(axes.rows);
  if (axes.columns == 1) {
    read_numbers(axes, "axes", phi);
    for (std::size_t i = 0; i < u.size(); ++i) {
      if (std::abs(phi[i]) >= largest_angle) {
        support::refuse("axes: the angle in row {} is too large to have any digits left", i);
      }
      u[i] = {std::cos(phi[i]), std::sin(phi[i]), 0};
    }
    return;
  }
  if (body_axis) {
    std::vector<double> quaternions;
    read_numbers(axes, "axes", quaternions);
    for (std::size_t i = 0; i < u.size(); ++i) {
      const double* q = &quaternions[4 * i];
      u[i] = trajectory::turned_axis({q[0], q[1], q[2], q[3]}, *body_axis);
    }
  } else {
    read_vectors(axes, "axes", u);
  }
  for (std::size_t i = 0; i < u.size(); ++i) {
    const double square = sampling::dot(u[i], u[i]);
    if (!std::isnormal(square)) support::refuse("axes: row {} is zero, and has no direction", i);
    const double scale = 1 / std::sqrt(square);
    for (double& component : u[i]) component *= scale;
  }
}

}  // namespace torsamp::api
