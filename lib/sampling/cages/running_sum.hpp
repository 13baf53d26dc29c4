#pragma once

#include <optional>
#include <span>

#include "sampling/cages/cages.hpp"
#include "sampling/cages/folding.hpp"

namespace torsamp::sampling {

/// What one body's cage says of it: the density at both ends, and the means of the moments.
struct CageMeans {
  double at_start, at_end;
  Moments moments;
};

/// The fast way to add cages, where the weight w = exp(-V/kT), times sin θ in space, is the same
/// function of the measured angle for every body. A cage then adds w/Z from one end to the other.
/// That is two entries in a running sum, and Z is a difference in a table of ∫ w.
class RunningSum {
 public:
  /// Nothing if the weight differs between bodies, or is too steep for a table.
  static std::optional<RunningSum> of(const Cages& cages, const Layout& layout);

  /// Adds a cage to a layer's sum. Adds nothing, and returns false, if Z is so small that a
  /// difference would lose its digits.
  bool add(int layer, double from, double to, CageMeans& means);

  /// Adds the chances of the bins to `chances`, the field's torques on them to `torques`, and the
  /// chances of each layer's bins to `by_layer` unless that is empty. Then starts anew.
  void flush(std::span<double> chances, std::span<double> torques, std::span<double> by_layer);

 private:
  RunningSum(const Cages& cages, const Layout& layout, int intervals);

  /// ∫ w g from 0 to the place for each moment g, by Hermite's cubic interpolation, and w there.
  Moments integrals(double place, double& weight) const;

  struct Knot {
    Moments integral, slope;
  };

  Folding folding_;
  double spacing_;
  std::vector<Knot> knots_;
  std::vector<double> below_, torque_;  // by bin: ∫ w up to it, and the field's mean torque in it

  /// What the cages that end in a bin add to it, and how many times w to every bin below it.
  struct Ends {
    double part = 0, step = 0;
  };
  std::vector<Ends> ends_;      // by layer and bin
  std::vector<double> levels_;  // by layer: how many times w is added to all its bins
};

}  // namespace torsamp::sampling
