#include "sampling/cages/cages.hpp"

#include <utility>

#include "sampling/director/order_tensor.hpp"

namespace torsamp::sampling {
namespace {

TORSAMP_VECTORISED void find_directors(const Components& u, Components& pole) {
  const OrderTensor all = order_tensor(u);
  const double *x = u[0].data(), *y = u[1].data(), *z = u[2].data();
  double *pole_x = pole[0].data(), *pole_y = pole[1].data(), *pole_z = pole[2].data();
  const std::size_t size = u[0].size();
  TORSAMP_INDEPENDENT
  for (std::size_t i = 0; i < size; ++i) {
    const Vec3 n = all.without({x[i], y[i], z[i]}).director();
    pole_x[i] = n[0], pole_y[i] = n[1], pole_z[i] = n[2];
  }
}

// e_θ = e_φ × u. At the pole itself, every meridian will do.
Vec3 along_meridian(const Vec3& u, const Vec3& pole) {
  constexpr double at_pole = 1e-24;  // sin² θ
  Vec3 east = cross(pole, u);
  if (dot(east, east) < at_pole) east = cross(u, std::abs(u[0]) < 0.5 ? Vec3{1} : Vec3{0, 1});
  const Vec3 south = cross(east, u);
  return scaled(south, 1 / std::sqrt(dot(south, south)));
}

}  // namespace

Cages::Cages(Field whole_field, double kt) : field(std::move(whole_field)), temperature(kt) {
  field.walls = {.exist = field.walls.exist};
}

void Cages::aim(const Frame& frame, const Layout& layout) {
  const std::size_t size = frame.size();
  if (layout.grid.dimensions == 2) {
    tangent[0] = frame.u[1];
    tangent[1] = frame.u[0];
    for (double& x : tangent[0]) x = -x;
    tangent[2].resize(size);
    return;
  }
  for (int k = 0; k < 3; ++k) {
    tangent[k].resize(size);
    pole[k].assign(size, k == 2 ? 1 : 0);
  }
  if (layout.director_fold > 0) find_directors(frame.u, pole);
  for (std::size_t i = 0; i < size; ++i) {
    const Vec3 south = along_meridian(at(frame.u, i), at(pole, i));
    for (int k = 0; k < 3; ++k) tangent[k][i] = south[k];
  }
}

double Cages::energy(double height, const Vec3& u) const {
  return (field.products.empty() ? field.potential(u) : field.potential(height, u)) / temperature;
}

}  // namespace torsamp::sampling
