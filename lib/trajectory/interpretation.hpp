#pragma once

#include <memory>

#include "sampling/description.hpp"
#include "trajectory/bodies/bodies.hpp"
#include "trajectory/bodies/conventions.hpp"
#include "trajectory/files/grouping.hpp"

namespace torsamp::trajectory {

/// What a trajectory's numbers are taken to mean.
struct Interpretation {
  Options options;  // the user's, with the columns that the first frames have settled
  Conventions conventions;
  sampling::Description description;  // with time in frames
  Notes notes;                        // the assumptions
  int torque_components = 0;          // that every frame must have

  /// It refers to this object and to the notes, which must outlive it.
  std::unique_ptr<BodyMaker> body_maker(Notes& findings) const;
};

/// From the options and the first few frames. Asks for an option where these leave a doubt, or
/// follows a custom and warns.
Interpretation interpret(const Trajectory& trajectory, const Options& options);

}  // namespace torsamp::trajectory
