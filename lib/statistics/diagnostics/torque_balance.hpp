// The torque balance, kT df/dangle = T, as a test of the run and term by term.
#pragma once

#include "statistics/estimators/space.hpp"
#include "statistics/uncertainty/batches.hpp"

namespace torsamp::statistics {

struct BalanceTest {
  Measured temperature;  // the kT at which counting and torque agree best
  bool wrong_temperature = false;
  bool wrong_shape = false;  // counting and torque differ in some mode

  bool passed() const { return !wrong_temperature && !wrong_shape; }
};

/// Compares the modes in which counting and torque must agree without any error from the grid. The
/// data must have torques. `whole_replicas` says that pieces are too short to be independent.
BalanceTest test_torque_balance(const Batches& batches, const Space& angle, bool whole_replicas);

/// The same test of kT dρ/dz = F, for data that have layers and forces.
BalanceTest test_force_balance(const Batches& batches, bool whole_replicas);

/// The torque densities over the bulk density, as means over each bin's angles: diffusive (-kT
/// df/dangle, from counting), internal, external if that is known, and their total.
std::vector<Curve> torque_densities(const Batches& batches, const sampling::Grid& grid);

}  // namespace torsamp::statistics
