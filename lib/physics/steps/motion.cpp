#include "physics/steps/motion.hpp"

#define HWY_TARGET_INCLUDE "physics/steps/motion.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

void add_forces_here(const Bodies& bodies, const Columns& internal, const Columns& external,
                     Columns& total) {
  const std::size_t stride = bodies.stride();
  const double *a = internal[0], *b = external[0], *u = bodies[Bodies::u];
  double *out = total[0], *turn = total[bodies.dimensions];
  for (std::size_t k = 0, end = total.count() * stride; k < end; k += Doubles::size) {
    store(load(a + k) + load(b + k), out + k);
  }
  if (total.count() - bodies.dimensions == 1) return;  // an angle has no such part
  for (std::size_t i = 0; i < stride; i += Doubles::size) {
    store3(across(load3(turn + i, stride), load3(u + i, stride)), turn + i, stride);
  }
}

void squared_differences_here(const Bodies& bodies, const Mobility& mobility, const Columns& a,
                              const Columns& b, double* squares) {
  for (int c = bodies.first_moving(); c < bodies.coordinates(); ++c) {
    const double weight = mobility.of(c, bodies.dimensions), *x = a[c], *y = b[c];
    for (std::size_t i = 0, end = bodies.stride(); i < end; i += Doubles::size) {
      Doubles difference = load(x + i) - load(y + i);
      store(load(squares + i) + weight * difference * difference, squares + i);
    }
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {

Mobility::Mobility(const study::Dynamics& dynamics, const Shape& shape) {
  const bool overdamped = dynamics.method == study::Method::brownian;
  translation = overdamped ? 1 / dynamics.friction : 1;
  rotation = 1 / (overdamped ? dynamics.rotational_friction : shape.inertia);
}

void add_forces(const Bodies& bodies, const Columns& internal, const Columns& external,
                Columns& total) {
  TORSAMP_ON_TARGET(add_forces_here)(bodies, internal, external, total);
}

void squared_differences(const Bodies& bodies, const Mobility& mobility, const Columns& a,
                         const Columns& b, std::vector<double>& squares) {
  squares.assign(bodies.stride(), 0);
  TORSAMP_ON_TARGET(squared_differences_here)(bodies, mobility, a, b, squares.data());
  squares.resize(bodies.size());
}

}  // namespace torsamp::physics
#endif
