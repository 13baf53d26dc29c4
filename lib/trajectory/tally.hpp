#pragma once

#include "sampling/description.hpp"
#include "trajectory/bodies/bodies.hpp"
#include "trajectory/notes.hpp"
#include "trajectory/options.hpp"

namespace torsamp::trajectory {

/// Finds out whether a series of values rises in equal steps.
class Spacing {
 public:
  void add(double value);

  /// The step; 0 if there is none, or more than one.
  double step() const { return even_ ? step_ : 0; }

 private:
  std::int64_t values_ = 0;
  double last_ = 0, step_ = 0;
  bool even_ = true;
};

/// What the sampled frames show besides their distribution.
class Tally {
 public:
  void add(const BodyFrame& bodies);

  /// Sets the interval and its unit, if the frames are evenly spaced in time or in steps.
  void set_time(sampling::Description& description) const;

  /// What was sampled and left out, and what looks wrong.
  void report(const std::string& name, const sampling::Description& description,
              const Options& options, Notes& notes) const;

 private:
  std::int64_t frames_ = 0, orientations_ = 0, first_step_ = 0, last_step_ = 0;
  Spacing steps_, times_;
  Census census_;
  bool uniaxial_ = true;
  double torque_squared_ = 0, axial_squared_ = 0;
};

}  // namespace torsamp::trajectory
