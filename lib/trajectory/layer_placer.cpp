#include "trajectory/layer_placer.hpp"

#include <cmath>

#include "support/error.hpp"

namespace torsamp::trajectory {
namespace {

using sampling::dot;

constexpr double parallel = 1e-6;     // the cosine up to which an edge lies along the layers
constexpr double same_height = 1e-5;  // relative; some programs write the box with six digits
// Densities and wave numbers are those of the first box, so they are off by about as much as it
// changes. This is half the gap that the test of the temperature tolerates.
constexpr double most_box_change = 0.01;
constexpr double most_overhang = 1e-3;  // of the height; rounding puts a body on a wall outside it
constexpr double farthest_image = 1e9;  // beyond it a position has no digits left for its layer

double length_of(const Vec3& v) { return std::hypot(v[0], v[1], v[2]); }

}  // namespace

int LayerPlacer::crossing_edge(const Cell& cell) const {
  std::vector<int> crossing;
  for (int k = 0; k <= last_; ++k) {
    if (std::abs(dot(normal_, cell.edges[k])) > parallel * length_of(cell.edges[k]))
      crossing.push_back(k);
  }
  if (crossing.empty()) support::refuse("--layers needs a box");
  if (crossing.size() > 1) {
    support::refuse("--layers are stacked along {}, which must be normal to a face of the box",
                    last_ == 1 ? "y" : "the polar axis");
  }
  return crossing[0];
}

sampling::Box LayerPlacer::box_of(const Cell& cell) const {
  const int k = crossing_edge(cell);
  const Vec3 &first = cell.edges[(k + 1) % (last_ + 1)], &second = cell.edges[(k + 2) % 3];
  sampling::Box box;
  box.edges[0] = length_of(first);
  if (last_ == 2) box.edges[1] = length_of(sampling::cross(first, second)) / box[0];
  box.edges[last_] = std::abs(dot(normal_, cell.edges[k]));
  box.periodic[last_] = cell.periodic[k];
  if (!std::isnormal(box.volume()) || box.volume() < 1 / largest_value)
    support::refuse("the box has no volume");
  return box;
}

void LayerPlacer::place(const BodyFrame& bodies, const sampling::Box& first,
                        sampling::Frame& frame) {
  const Cell& cell = bodies.cell;
  frame.box = box_of(cell);
  const double height = frame.box[last_], change = std::abs(height / first[last_] - 1);
  const bool has_walls = !frame.box.periodic[last_];
  if (frame.box.periodic != first.periodic || (has_walls && change > same_height)) {
    support::refuse(
        "the box's height changes from {:.6g} to {:.6g}, or its boundary does; --layers needs one "
        "that is fixed or periodic",
        first[last_], height);
  }
  const double floor =
      dot(normal_, cell.origin) + std::min(0.0, dot(normal_, cell.edges[crossing_edge(cell)]));
  auto &heights = frame.position[last_], &forces = frame.force[last_];
  heights.resize(bodies.u.size());
  forces.assign(bodies.u.size(), 0);
  bool outside = false;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    heights[i] = dot(normal_, bodies.position[i]) - floor;
    if (!bodies.force.empty()) forces[i] = dot(normal_, bodies.force[i]);
    const double overhang = std::abs(heights[i] / height - 0.5) - 0.5;
    if (!(overhang < farthest_image)) support::refuse("a body is too far from the box");
    outside |= has_walls && overhang > most_overhang;
  }
  outside_ |= outside;
  box_changes_ |=
      std::max(change, std::abs(frame.box.volume() / first.volume() - 1)) > most_box_change;
}

void LayerPlacer::report(Notes& notes) const {
  if (outside_) notes.warn("some bodies lie outside the box, and count in its first or last layer");
  if (box_changes_) {
    notes.warn(fmt::format(
        "the box changes by more than {:.0f} %. Layers stretch with it, but positions and "
        "densities "
        "are given for the first frame's box, and estimates from forces are off by as much",
        100 * most_box_change));
  }
}

}  // namespace torsamp::trajectory
