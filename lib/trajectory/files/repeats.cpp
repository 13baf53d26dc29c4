#include "trajectory/files/repeats.hpp"

#include <algorithm>
#include <utility>

namespace torsamp::trajectory {

// A restart does not always write a step with the same digits again, so the step decides. But the
// very first step with another configuration means that the count was reset, or is not kept at all.
Repeats::Verdict Repeats::judge(std::int64_t step, std::uint64_t fingerprint) {
  Verdict verdict = Verdict::fresh;
  if (!seen_.empty() && step <= seen_.back().last) {
    const std::int64_t first = seen_.front().first;
    if (step > first ? was_seen(step) : fingerprint == first_fingerprint_) return Verdict::repeat;
    if (step < seen_.back().last) verdict = step > first ? Verdict::gone_back : Verdict::reset;
    if (fingerprint == last_fingerprint_) verdict = Verdict::repeat;
    seen_.clear();
  }
  if (seen_.empty()) first_fingerprint_ = fingerprint;
  last_fingerprint_ = fingerprint;
  remember(step);
  return verdict;
}

void Repeats::remember(std::int64_t step) {
  if (!seen_.empty()) {
    EvenSteps& newest = seen_.back();
    if (newest.first == newest.last) newest.stride = step - newest.last;
    if (step - newest.last == newest.stride) {
      newest.last = step;
      return;
    }
  }
  seen_.push_back({step, step, 1});
}

bool Repeats::was_seen(std::int64_t step) const {
  const auto steps = std::ranges::lower_bound(seen_, step, {}, &EvenSteps::last);
  return step >= steps->first && (step - steps->first) % steps->stride == 0;
}

}  // namespace torsamp::trajectory
