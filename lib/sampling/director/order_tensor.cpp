#include "sampling/director/order_tensor.hpp"

namespace torsamp::sampling {
namespace {

template <int fold>
Phasor sum_of_powers(const Components& u) {
  const double *x = u[0].data(), *y = u[1].data();
  return {sum_of_terms(u[0].size(),
                       [=](std::size_t i) {
                         return raised<fold>({x[i], y[i]}).x;
                       }),
          sum_of_terms(u[0].size(), [=](std::size_t i) {
            return raised<fold>({x[i], y[i]}).y;
          })};
}

}  // namespace

TORSAMP_VECTORISED OrderTensor order_tensor(const Components& u) {
  const std::size_t size = u[0].size();
  const auto products = [&](int a, int b) {
    const double *first = u[a].data(), *second = u[b].data();
    return sum_of_terms(size, [=](std::size_t i) { return first[i] * second[i]; });
  };
  const double third = static_cast<double>(size) / 3;
  return {products(0, 0) - third, products(1, 1) - third, products(0, 1), products(0, 2),
          products(1, 2)};
}

TORSAMP_VECTORISED Phasor planar_order(const Components& u, int fold) {
  if (fold == 1) return sum_of_powers<1>(u);
  if (fold == 2) return sum_of_powers<2>(u);
  return fold == 4 ? sum_of_powers<4>(u) : sum_of_powers<6>(u);
}

double nematic_order(const Frame& frame, int dimensions) {
  const auto size = static_cast<double>(frame.size());
  if (dimensions == 3) return 1.5 * order_tensor(frame.u).largest_eigenvalue() / size;
  const auto [x, y] = planar_order(frame.u, 2);
  return std::sqrt(x * x + y * y) / size;
}

}  // namespace torsamp::sampling
