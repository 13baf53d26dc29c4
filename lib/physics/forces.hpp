#pragma once

#include <memory>
#include <optional>
#include <string>

#include "physics/bodies/bodies.hpp"
#include "physics/field/external.hpp"
#include "physics/pairs/pair_kernel.hpp"
#include "sampling/frame.hpp"

namespace torsamp::physics {

/// Single precision can still hold the square of this.
inline constexpr double largest_force = 1e18;

/// Forces on all bodies, from pairs and from the field and walls, with the neighbour list behind
/// them.
class Forces {
 public:
  Forces(const study::Study& study, const sampling::Field& field);

  const Shape& shape() const { return shape_; }

  /// Lists the pairs that may interact before any body has moved by half the skin. The order of
  /// the sums, and so their rounding, depends on nothing but the bodies given here.
  void list(const Bodies& bodies, double skin);

  /// The bodies as they were last listed.
  const Bodies& listed() const { return listed_; }

  /// Lists anew if it must. Returns false if bodies overlap, one touches a wall, or a force is not
  /// below `limit`. The results do not depend on `observed`, which only saves frame() a second pass
  /// over the pairs.
  bool compute(const Bodies& bodies, double limit = largest_force, bool observed = false);

  /// Of the whole system, from the last result.
  double pair_energy() const;

  /// After compute() has returned false: what is wrong, in words.
  std::string fault() const;

  /// The last result as a sample. Throws BlowUp, at the given step, unless it is finite.
  const sampling::Frame& frame(const Bodies& bodies, std::int64_t step);

  Columns internal;  // -∂U/∂(coordinate) for every coordinate, then half the pairs' energy
  Columns external;  // -∂V/∂(coordinate) for every coordinate

 private:
  double pressure(const Bodies& bodies);

  std::unique_ptr<ForceKernel> kernel_;
  Shape shape_;
  ExternalField field_;
  double temperature_;
  bool with_positions_;  // whether samples need them
  bool has_soft_core_;
  WallLoad walls_;
  double limit_ = largest_force;
  PairTotals totals_;  // of the last result
  double skin_ = 0;
  bool crowded_ = false;  // the list was given up
  Bodies listed_;
  Cells cells_;
  PairList pairs_;
  std::vector<std::uint32_t> found_;
  sampling::Frame frame_;
};

/// For the study's start, a row for each particle: energy, fx, fy, tz in two dimensions and
/// energy, fx, fy, fz, tx, ty, tz in three, with the share of field and walls. Refuses bodies that
/// overlap.
std::vector<std::vector<double>> forces_at_start(const study::Study& study,
                                                 const sampling::Field& field);

}  // namespace torsamp::physics
