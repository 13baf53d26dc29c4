#pragma once

#include <array>

#include "statistics/uncertainty/batch_means.hpp"

namespace torsamp::statistics {

/// Of Q = ⟨(3uu - 1) / 2⟩: its entries, its main eigenvalue, its biaxiality and its main axis.
inline constexpr std::array tensor_names{"q_xx",       "q_yy",       "q_zz",          "q_xy",
                                         "q_xz",       "q_yz",       "nematic_order", "biaxiality",
                                         "director_x", "director_y", "director_z"};
inline constexpr std::size_t nematic_order = 6, biaxiality = 7, director = 8;

/// In the order of those names, from the five harmonics that begin at the scalar `first`.
std::vector<Measured> order_tensor(const std::vector<BatchMean>& batches, std::size_t first);

}  // namespace torsamp::statistics
