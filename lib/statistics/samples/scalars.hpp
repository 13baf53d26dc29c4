// The scalars are the few numbers of a block that are kept in memory for every replica: the order
// parameters, the energy and the frame means.
#pragma once

#include "sampling/description.hpp"
#include "statistics/numerics/numbers.hpp"

namespace torsamp::statistics {

/// Where each group starts. The order parameters from counting come first, as in the channel
/// `order`. The tensors are the five harmonics of degree 2. A frame mean is a sum and a count.
inline constexpr std::size_t order_by_torque = 6, pair_energy = 12, tensor_by_counting = 13,
                             tensor_by_torque = 18, first_frame_mean = 23;

/// The block's sums, divided by its number of orientations.
Vector scalars(const sampling::Description& description, const sampling::Block& block,
               const std::vector<std::string>& frame_means = {});

/// The order parameters of one wave number or degree, which a rotation turns into each other.
struct Order {
  int wave;
  Span span;          // among the scalars
  bool is_symmetric;  // false if the symmetry of the bodies or of the director makes it zero
};

/// The waves 1, 2 and 4. About a sixfold director, 6 takes the place of 4.
std::vector<Order> orders(const sampling::Layout& layout);

/// The name of the energy or of an order parameter from counting, as `summary` prints it.
std::string scalar_name(const sampling::Layout& layout, std::size_t scalar);

}  // namespace torsamp::statistics
