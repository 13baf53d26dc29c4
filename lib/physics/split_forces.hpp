#pragma once

#include <memory>

#include "physics/field/external.hpp"
#include "physics/pairs/pair_kernel.hpp"

namespace torsamp::physics {

/// The forces of a step with substeps. The far part of the potential acts once in a step, and its
/// near part, the field and the walls in every substep.
class SplitForces {
 public:
  SplitForces(const study::Study& study, const sampling::Field& field);

  /// Refuses a model whose potential has no such parts.
  static void check(const study::Study& study);

  /// Lists the pairs that feel the far part now, and those that may feel the near one in a step.
  void list(const Bodies& bodies);
  const Bodies& listed() const { return listed_; }

  /// The far part counts once for each substep, and may be asked for only of the listed bodies.
  /// Returns false if bodies overlap, one touches a wall, or a force is not below `limit`.
  bool compute(const Bodies& bodies, double limit, bool with_far_part);

  /// The number of pairs whose near part was above the soft core, in the last result.
  double softened() const { return totals_.softened; }

  Columns internal, external;  // as in Forces

 private:
  std::unique_ptr<ForceKernel> near_kernel_, far_kernel_;
  ExternalField field_;
  int substeps_;
  double skin_;  // of the near list
  Bodies listed_;
  Cells cells_;
  PairList near_pairs_, far_pairs_;
  std::vector<std::uint32_t> found_;
  Columns far_;
  PairTotals totals_;
};

}  // namespace torsamp::physics
