#pragma once

#include <cstdint>
#include <vector>

namespace torsamp::trajectory {

/// Tells the frames that a restart wrote again from those that follow a reset of the step count.
class Repeats {
 public:
  enum class Verdict {
    fresh,
    repeat,
    reset,     // fresh, and the count is back at its start or before it
    gone_back  // fresh, and the count is back at a step in between that had no frame
  };

  Verdict judge(std::int64_t step, std::uint64_t fingerprint);

 private:
  struct EvenSteps {
    std::int64_t first, last, stride;
  };

  void remember(std::int64_t step);
  bool was_seen(std::int64_t step) const;

  std::vector<EvenSteps> seen_;  // in rising order, since the count last went back
  std::uint64_t first_fingerprint_ = 0, last_fingerprint_ = 0;
};

}  // namespace torsamp::trajectory
