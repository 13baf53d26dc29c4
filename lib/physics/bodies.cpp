#include "physics/bodies.hpp"

#include <algorithm>
#include <cmath>

#define HWY_TARGET_INCLUDE "physics/bodies.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

template <class Real>
void set_directions(Bodies& bodies) {
  using V = Lanes<Real>;
  const double* phi = bodies[Bodies::phi];
  double *ux = bodies[Bodies::u], *uy = bodies[Bodies::u + 1];
  for (std::size_t i = 0, n = bodies.size(); i < n; i += V::size) {
    Vec2<V> u = direction(load<V>(phi + i));
    store(u.x, ux + i);
    store(u.y, uy + i);
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {

Bodies::Bodies(const study::Study& study, std::size_t size)
    : Columns(u + study.system.dimensions, size),
      dimensions(study.system.dimensions),
      ideal(study.system.ideal),
      precision(study.dynamics.precision),
      box(study.system.box) {
  std::fill_n((*this)[u], stride(), 1.0);
}

Bodies::Bodies(const study::Study& study, const std::vector<double>& rows)
    : Bodies(study, rows.size() / coordinates_in(study.system.dimensions)) {
  set_rows(rows, coordinates());
  for (int column = 0; column < 3; ++column) {
    const bool is_position = column < dimensions;
    const double period = is_position ? box[column] : 2 * std::numbers::pi;
    for (double* x = (*this)[column]; x != (*this)[column] + size(); ++x) {
      if (is_position && ideal) {
        *x = 0;
      } else if (std::abs(*x) > period * (0.5 + 1e-15)) {  // a saved value must stay as it is
        *x = std::remainder(*x, period);
      }
    }
  }
  follow_phi();
}

void Bodies::follow_phi() {
  if (dimensions == 3) return;
  (precision == study::Precision::mixed ? TORSAMP_ON_TARGET(set_directions<float>)
                                        : TORSAMP_ON_TARGET(set_directions<double>))(*this);
}

study::Configuration Bodies::configuration() const {
  study::Configuration result{dimensions, rows()};
  for (std::size_t i = 0; i < size(); ++i) {
    for (int axis = 0; axis < dimensions; ++axis) {
      double& x = result.values[i * coordinates() + axis];
      if (x < 0) x = x + box[axis] < box[axis] ? x + box[axis] : 0;
    }
  }
  return result;
}

}  // namespace torsamp::physics
#endif
