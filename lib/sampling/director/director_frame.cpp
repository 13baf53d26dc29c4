#include "sampling/director/director_frame.hpp"

#include "sampling/director/order_tensor.hpp"
#include "support/error.hpp"

namespace torsamp::sampling {
namespace {

using std::numbers::pi;

// The others' director is at ψ = arg(Σ exp(i fold φ)) / fold, plus a multiple of 2π / fold.
template <int fold>
void turn_about_z(const Frame& frame, bool polar, std::int64_t sample, Frame& turned) {
  const bool follows_polarity = polar && fold == 2;
  const Phasor all = planar_order(frame.u, fold);
  const Phasor polarity = follows_polarity ? planar_order(frame.u, 1) : Phasor{};
  const double own = follows_polarity ? 1 : 0;  // the particle's weight in `polarity`
  const double shift = follows_polarity ? 0 : 2 * pi / fold * static_cast<double>(sample % fold);
  const Phasor by_shift{std::cos(shift), std::sin(shift)};

  const double *phi = frame.phi.data(), *x = frame.u[0].data(), *y = frame.u[1].data();
  double *new_phi = turned.phi.data(), *new_x = turned.u[0].data(), *new_y = turned.u[1].data();
  const std::size_t size = frame.size();
  TORSAMP_INDEPENDENT
  for (std::size_t i = 0; i < size; ++i) {
    const Phasor u{x[i], y[i]}, term = raised<fold>(u);
    const double psi = argument({all.x - term.x, all.y - term.y}) * (1.0 / fold);
    const Phasor n = unit_phasor(psi), seen = u * Phasor{n.x, -n.y} * by_shift;
    const bool reversed = (polarity.x - own * u.x) * n.x + (polarity.y - own * u.y) * n.y < 0;
    new_phi[i] = phi[i] - psi + (reversed ? pi : shift);
    new_x[i] = reversed ? -seen.x : seen.x;
    new_y[i] = reversed ? -seen.y : seen.y;
  }
  turned.internal[2] = frame.internal[2];
  turned.external[2] = frame.external[2];
}

TORSAMP_VECTORISED void turn_in_plane(const Frame& frame, int fold, bool polar, std::int64_t sample,
                                      Frame& turned) {
  if (fold == 2) turn_about_z<2>(frame, polar, sample, turned);
  if (fold == 4) turn_about_z<4>(frame, polar, sample, turned);
  if (fold == 6) turn_about_z<6>(frame, polar, sample, turned);
}

// A vector for each particle, read from one frame and written to another.
struct Rotated {
  Rotated(const Components& from, Components& to)
      : x(from[0].data()),
        y(from[1].data()),
        z(from[2].data()),
        new_x(to[0].data()),
        new_y(to[1].data()),
        new_z(to[2].data()) {}

  Vec3 operator[](std::size_t i) const { return {x[i], y[i], z[i]}; }

  void express(std::size_t i, const Vec3& e_x, const Vec3& e_y, const Vec3& e_z) const {
    const Vec3 v = (*this)[i];
    new_x[i] = dot(v, e_x);
    new_y[i] = dot(v, e_y);
    new_z[i] = dot(v, e_z);
  }

  const double *x, *y, *z;
  double *new_x, *new_y, *new_z;
};

TORSAMP_VECTORISED void turn_in_space(const Frame& frame, bool polar, std::int64_t sample,
                                      Frame& turned) {
  const Rotated u(frame.u, turned.u), internal(frame.internal, turned.internal),
      external(frame.external, turned.external);
  const std::size_t size = frame.size();
  const OrderTensor all = order_tensor(frame.u);
  const auto total = [&](const double* values) {
    return polar ? sum_of_terms(size, [=](std::size_t i) { return values[i]; }) : 0;
  };
  const double sum_x = total(u.x), sum_y = total(u.y), sum_z = total(u.z), own = polar ? 1 : 0;
  const double x_sign = polar || sample % 2 == 0 ? 1 : -1,
               z_sign = polar || sample % 4 < 2 ? 1 : -1;
  TORSAMP_INDEPENDENT
  for (std::size_t i = 0; i < size; ++i) {
    const Vec3 axis = u[i];
    const OrderTensor others = all.without(axis);
    const Vec3 polarity{sum_x - own * axis[0], sum_y - own * axis[1], sum_z - own * axis[2]};
    const Vec3 n = others.director(), m = others.second_axis(n);
    const Vec3 e_z = scaled(n, dot(polarity, n) < 0 ? -1 : z_sign);
    const Vec3 e_x = scaled(m, dot(polarity, m) < 0 ? -1 : x_sign), e_y = cross(e_z, e_x);
    u.express(i, e_x, e_y, e_z);
    internal.express(i, e_x, e_y, e_z);
    external.express(i, e_x, e_y, e_z);
  }
}

}  // namespace

void turn_to_director(const Frame& frame, const Layout& layout, std::int64_t sample,
                      Frame& turned) {
  if (frame.size() < least_particles_for_director) {
    support::refuse("the director's frame needs at least {} particles in each frame, not {}",
                    least_particles_for_director, frame.size());
  }
  turned.resize(frame.size());
  const bool polar = layout.grid.symmetry == Symmetry::polar;
  if (layout.grid.dimensions == 2) {
    turn_in_plane(frame, layout.director_fold, polar, sample, turned);
  } else {
    turn_in_space(frame, polar, sample, turned);
  }
}

}  // namespace torsamp::sampling
