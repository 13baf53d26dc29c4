#pragma once

#include <functional>

#include "ensemble/clock.hpp"

namespace torsamp::ensemble {

/// A fault of the file system is given this many seconds to pass. It is half of the warning that a
/// task gets before its time limit.
inline constexpr double patience_seconds = 30;

/// Repeats work on files that fails for the moment. It never waits, so the caller can simulate and
/// answer its workers in between.
class Patience {
 public:
  explicit Patience(const Clock& clock) : clock_(clock) {}

  /// Returns false if the action failed for the moment, or if it is too soon to try again. Any
  /// other error is thrown, and so is a transient one that has outlasted the patience.
  bool attempt(const std::function<void()>& action);

  bool is_ready() const { return clock_.now() >= next_try_; }

 private:
  bool try_later();

  const Clock& clock_;
  double next_try_ = 0, waited_ = 0;
};

}  // namespace torsamp::ensemble
