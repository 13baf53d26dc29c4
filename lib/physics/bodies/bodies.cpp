#include "physics/bodies/bodies.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "physics/bodies/kind.hpp"

namespace torsamp::physics {

sampling::Box box_of(const study::Study& study) {
  sampling::Box box{study.system.box};
  box.periodic[study.system.dimensions - 1] = !study.walls.exist();
  return box;
}

Bodies::Bodies(const study::Study& study, std::size_t size)
    : Columns(u + study.system.dimensions, size),
      dimensions(study.system.dimensions),
      kind(dimensions == 2 ? planar() : uniaxial()),
      // Whether hard bodies overlap must not hang on the rounding of an axis.
      precision(study.system.offers == study::Offers::overlaps_and_cages
                    ? study::Precision::full
                    : study.dynamics.precision),
      box(box_of(study)),
      feel_height(study.feels_height()) {
  std::fill_n((*this)[u], stride(), 1.0);
}

Bodies::Bodies(const study::Study& study, const std::vector<double>& rows,
               const sampling::Vec3& edges)
    : Bodies(study, rows.size() / coordinates_in(study.system.dimensions)) {
  box.edges = edges;
  set_rows(rows, coordinates());
  for (int column = 0; column < 3; ++column) {
    const double period = column < dimensions ? periods()[column] : 2 * std::numbers::pi;
    for (double& x : std::span((*this)[column], size())) {
      // The margin lets a saved value stay exactly as it is.
      if (std::abs(x) > period * (0.5 + 1e-15)) x = period > 0 ? std::remainder(x, period) : 0;
    }
  }
  kind->update_axes(*this);
}

void Bodies::resize_box(const sampling::Vec3& edges) {
  for (int axis = 0; axis < dimensions; ++axis) {
    const double ratio = edges[axis] / box[axis];
    for (double& x : std::span((*this)[axis], size())) x *= ratio;
  }
  box.edges = edges;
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
