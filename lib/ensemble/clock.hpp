// Clocks decide when to report and to save. They never touch a result.
#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>

namespace torsamp::ensemble {

inline double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Repeats a chore once in a period, or less often if it would take over 0.5 % of the time.
class Pace {
 public:
  explicit Pace(double period) : period_(period), due_(wall_seconds() + period) {}

  template <class Chore>
  void run_if_due(const Chore& chore) {
    if (wall_seconds() < due_) return;
    const double before = cpu_seconds();
    chore();
    due_ = wall_seconds() + std::max(period_, 200 * (cpu_seconds() - before));
  }

 private:
  double period_, due_;
};

}  // namespace torsamp::ensemble
