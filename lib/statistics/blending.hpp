// The weights with which the linear estimators are mixed in one band.
#pragma once

#include "statistics/spectral.hpp"

namespace torsamp::statistics {

/// Products of torque, counting - torque and torque_internal - torque, summed over a band's modes.
/// Only the upper triangle is used.
using Gram = std::array<std::array<double, 3>, 3>;

void add_gram(Gram& sum, double factor, const Gram& term);

struct Evidence {
  Gram noise{};           // of the errors, times orientations
  Gram gap{};             // of the lasting differences, times the orientations to be estimated
  double draws = 0;       // about how many numbers went into `noise`
  double sure_draws = 0;  // how many of them are independent however slow the system is
};

Blend least_variance(const Evidence& evidence);

/// The best mean of counting and torque, with no negative weight.
Blend best_mean(const Gram& noise);

}  // namespace torsamp::statistics
