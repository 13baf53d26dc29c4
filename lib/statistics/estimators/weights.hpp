// The weights with which the linear estimators are added in one band. They all have the same
// expectation, so the differences between them serve as control variates.
#pragma once

#include <array>

namespace torsamp::statistics {

/// Products of torque, counting - torque and torque_internal - torque, summed over a band's modes.
/// Only the upper triangle is used.
using Covariance = std::array<std::array<double, 3>, 3>;

void add_scaled(Covariance& sum, double factor, const Covariance& term);

/// What the training windows show of one band.
struct BandNoise {
  Covariance noise{};     // of the random errors, times orientations
  Covariance bias{};      // of the systematic differences, times the orientations to be estimated
  double draws = 0;       // about how many numbers went into `noise`
  double sure_draws = 0;  // how many of them are independent however slow the system is
};

struct BandWeights {
  std::array<double, 3> weights{1, 0, 0};  // of the linear estimators; they add up to 1
  double noise = 0;                        // the band's share of Δ, times orientations
};

/// The weights of least variance, as far as the training windows can vouch for them.
BandWeights least_variance(const BandNoise& band);

/// The best mean of counting and torque, with no negative weight.
BandWeights best_mean(const BandNoise& band);

}  // namespace torsamp::statistics
