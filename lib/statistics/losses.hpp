#pragma once

#include "statistics/reference.hpp"

namespace torsamp::statistics {

/// The squared errors of one estimator in the windows of one length, at one level.
class Losses {
 public:
  /// With `by_replicas` the error bar comes from the replicas' means, else from single windows.
  explicit Losses(bool by_replicas) : by_replicas_(by_replicas) {}

  /// Takes a window's profile minus the reference, and their orientations. Replicas come in turn.
  void add(std::size_t replica, Vector error, const Level& level, double weight,
           double reference_weight);

  std::int64_t windows() const { return windows_; }

  /// Their mean without the reference's noise; unknown if that noise drowns it.
  Measured delta(const Level& level) const;

 private:
  bool by_replicas_;
  std::vector<Draw> draws_;
  std::int64_t windows_ = 0;
  double weights_ = 0, inverse_weights_ = 0;  // of the windows, and of their references
  Vector last_error_;
  double squares_ = 0, lagged_ = 0;  // overlaps of the errors with themselves and with the last
};

}  // namespace torsamp::statistics
