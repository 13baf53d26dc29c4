#pragma once

#include "sampling/frame.hpp"
#include "trajectory/bodies/bodies.hpp"
#include "trajectory/notes.hpp"

namespace torsamp::trajectory {

/// Gives frames the heights and forces that layers need. Layers are stacked along the polar axis,
/// or along y in a plane.
class LayerPlacer {
 public:
  LayerPlacer(int dimensions, const Vec3& polar_axis)
      : last_(dimensions - 1), normal_(dimensions == 2 ? Vec3{0, 1, 0} : polar_axis) {}

  /// The upright box with the cell's height and cross-section. Refuses a cell that has no face
  /// along the layers.
  sampling::Box box_of(const Cell& cell) const;

  /// Fills the frame's box, and the last component of its positions and forces. `first` is the box
  /// of the first frame. A frame that is refused leaves no trace in the warnings.
  void place(const BodyFrame& bodies, const sampling::Box& first, sampling::Frame& frame);

  void report(Notes& notes) const;

 private:
  int crossing_edge(const Cell& cell) const;

  int last_;
  Vec3 normal_;
  bool box_changes_ = false, outside_ = false;
};

}  // namespace torsamp::trajectory
