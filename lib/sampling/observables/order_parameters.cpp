// Order parameters g(u), whose sums are exact whatever the grid. In a plane they are cos φ, sin φ,
// cos 2φ, sin 2φ, cos 4φ and sin 4φ; in space they are P1, P2 and P4 of uz, then three zeros.
//
// `order` holds Σ g and `order_torque` holds Σ t·Rg, where t is the total torque and R = u × ∇.
// Each g is an eigenfunction of R² with an eigenvalue -λ (k², or l(l+1)), so in equilibrium ⟨t·Rg⟩
// = λ kT ⟨g⟩.
#include <algorithm>

#include "sampling/observable.hpp"

namespace torsamp::sampling {
namespace {

constexpr std::size_t order_count = 6;
using OrderSums = std::array<double, order_count>;

void add_fourier_modes(const Frame& frame, OrderSums& order, OrderSums& order_torque) {
  for (std::size_t i = 0; i < frame.size(); ++i) {
    double c = frame.u[0][i], s = frame.u[1][i], kt = frame.internal[2][i] + frame.external[2][i];
    for (std::size_t k = 0; k < order_count; k += 2) {  // each round doubles the angle
      order[k] += c;
      order[k + 1] += s;
      order_torque[k] -= kt * s;
      order_torque[k + 1] += kt * c;
      const double twice_c = c + c;
      s *= twice_c;
      c = twice_c * c - 1;
      kt += kt;
    }
  }
}

// t·R P(z) = -P'(z) (x t_y - y t_x)
void add_legendre_modes(const Frame& frame, OrderSums& order, OrderSums& order_torque) {
  for (std::size_t i = 0; i < frame.size(); ++i) {
    const auto [x, y, z] = at(frame.u, i);
    const double z2 = z * z, t = (x * frame.internal[1][i] - y * frame.internal[0][i]) +
                                 (x * frame.external[1][i] - y * frame.external[0][i]);
    order[0] += z;
    order[1] += 1.5 * z2 - 0.5;
    order[2] += (4.375 * z2 - 3.75) * z2 + 0.375;
    order_torque[0] -= t;
    order_torque[1] -= t * 3 * z;
    order_torque[2] -= t * (17.5 * z2 - 7.5) * z;
  }
}

template <auto add_modes>
void add_order(const Sample& sample, std::span<Channel> channels) {
  OrderSums order, order_torque;  // local copies can stay in registers
  std::ranges::copy(channels[0].values, order.begin());
  std::ranges::copy(channels[1].values, order_torque.begin());
  add_modes(sample.measured, order, order_torque);
  std::ranges::copy(order, channels[0].values.begin());
  std::ranges::copy(order_torque, channels[1].values.begin());
}

}  // namespace

Observable order_parameters(const Layout& layout) {
  return {
      {{"order", {order_count}}, {"order_torque", {order_count}}},
      layout.grid.dimensions == 2 ? add_order<add_fourier_modes> : add_order<add_legendre_modes>};
}

}  // namespace torsamp::sampling
