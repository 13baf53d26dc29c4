#pragma once

#include "trajectory/formats/raw_frame.hpp"
#include "trajectory/notes.hpp"

namespace torsamp::trajectory {

/// Looks for a thermostat's noise in the forces. Forces between atoms add up to zero, and walls or
/// a uniform field leave that so along some axis. Noise is independent from atom to atom, so
/// ⟨(Σ F)²⟩ / ⟨Σ F²⟩ is its share of the squared force. This needs every atom of the system.
class NetForce {
 public:
  void add(const RawFrame& frame);
  void report(Notes& notes) const;

 private:
  Vec3 square_of_sum_{}, sum_of_squares_{};
  bool has_all_atoms_ = true;
  std::string guessed_;  // the columns, if nothing says that they are forces
};

}  // namespace torsamp::trajectory
