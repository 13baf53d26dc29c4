#pragma once

#include "physics/bodies/kind.hpp"
#include "physics/random.hpp"

namespace torsamp::physics {

/// The thermostat of molecular dynamics. Both of its moves keep the canonical distribution.
///
/// Scaling all velocities at random (Bussi, Donadio and Parrinello) holds the temperature firmly
/// and yet leaves flows undamped. It is not ergodic without collisions, so at random times all
/// velocities are also drawn anew (Andersen): once per thermostat time for free rotors, and N
/// times more seldom for N bodies that collide.
class Thermostat {
 public:
  /// It is to act once in `period` steps.
  Thermostat(const study::Study& study, std::int64_t replica, double inertia, int period);

  /// Kind::move(), with the thermostat acting in mid-flight. `noise` is scratch space, shaped like
  /// the velocities.
  void move(std::int64_t step, Step rules, const Columns& internal, const Columns& external,
            Columns& noise, Bodies& bodies, Columns& velocities) const;

 private:
  void apply(std::int64_t step, const Bodies& bodies, Columns& velocities, Columns& noise) const;

  Stream noise_, redraws_;
  double translation_speed_, rotation_speed_;  // thermal
  double keep_, redraw_chance_;                // each time that it acts
};

}  // namespace torsamp::physics
