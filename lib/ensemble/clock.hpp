// Clocks decide when to report and to save. They never touch a result.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>

namespace torsamp::ensemble {

double wall_seconds();

/// The processor time of the calling thread.
double cpu_seconds();

/// A chore that is repeated for as long as this object lives.
class Repeating {
 public:
  virtual ~Repeating() = default;
};

/// Time, and chores that go on in the background. Tests bring a clock that they move themselves.
class Clock {
 public:
  virtual ~Clock() = default;

  virtual double now() const = 0;

  /// Runs the chore after `delay` seconds, and then after as many as it returns each time. It has a
  /// thread of its own, so that slow files hold up no one else, and it must not throw.
  virtual std::unique_ptr<Repeating> repeat(double delay, std::function<double()> chore) = 0;
};

/// The clock of wall_seconds().
Clock& real_clock();

/// The share of a core that a chore may take unnoticed.
inline constexpr double negligible_share = 0.005;

/// Repeats a chore once in a period, or less often if it would take over its share of a core.
class Pace {
 public:
  Pace(const Clock& clock, double period, double share = negligible_share)
      : clock_(clock), period_(period), share_(share), due_(clock.now() + period) {}

  void set_period(double period) { period_ = period; }

  template <class Chore>
  void run_if_due(const Chore& chore) {
    if (clock_.now() < due_) return;
    due_ = clock_.now() + period_;  // in case the chore throws
    const double before = cpu_seconds();
    chore();
    due_ = clock_.now() + std::max(period_, (cpu_seconds() - before) / share_);
  }

 private:
  const Clock& clock_;
  double period_, share_, due_;
};

}  // namespace torsamp::ensemble
