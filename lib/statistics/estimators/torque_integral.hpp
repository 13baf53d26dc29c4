#pragma once

#include "sampling/block.hpp"
#include "statistics/numerics/bins.hpp"

namespace torsamp::statistics {

/// Solves the torque balance for f = w g, where w is the Boltzmann factor of whatever potential is
/// treated exactly, and the remaining torque density T gives kT w dg/dangle = T.
class TorqueIntegral {
 public:
  /// With w = 1: T is the whole torque.
  explicit TorqueIntegral(const sampling::Grid& grid);
  TorqueIntegral(const sampling::Grid& grid, const std::function<double(double)>& factor);

  /// How much g rises across each bin. The torque histogram is multiplied by `scale`, which is
  /// 1 / (kT orientations).
  Vector rises(const Vector& torques, double scale) const;

  /// Normalised bin means of f, with an error of fourth order in the bin size but at the poles.
  Vector profile(const Vector& torques, double scale) const;

  /// The estimator `torque`, for an integral with w = 1. The cages of hard bodies have solved the
  /// balance already, body by body.
  Vector estimate(const sampling::Block& block, double temperature, bool from_cages) const;

 private:
  sampling::Grid grid_;
  // For each bin: the mean of w, its integral, the width over that, and how many widths its centre
  // of mass lies from the middle.
  Vector mean_factor_, mass_, resistance_, offset_;
};

}  // namespace torsamp::statistics
