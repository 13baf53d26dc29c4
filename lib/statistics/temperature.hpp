// The torque balance as a test of the run.
#pragma once

#include "statistics/space.hpp"
#include "statistics/spread.hpp"

namespace torsamp::statistics {

struct TorqueTest {
  Measured temperature;  // the kT at which counting and torque agree best
  bool wrong_temperature = false;
  bool wrong_shape = false;  // some mode differs; what no temperature explains, if that is right

  bool passed() const { return !wrong_temperature && !wrong_shape; }
};

/// Gathers the modes for which counting and torque must agree without any error from the grid.
class TorqueTester {
 public:
  /// The data must have torques.
  explicit TorqueTester(const sampling::Description& description);

  /// Takes the replicas in turn, whole or in pieces.
  void add(std::size_t replica, const sampling::Block& block);

  TorqueTest result(bool whole_replicas) const;

 private:
  const sampling::Description* description_;
  std::unique_ptr<Space> space_;
  std::vector<int> ranks_;   // of each mode: 1 for the smoothest
  std::vector<Draw> draws_;  // by mode: counting, then torque - counting
};

}  // namespace torsamp::statistics
