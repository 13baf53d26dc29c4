#include "ensemble/reducer/patience.hpp"

#include "support/files.hpp"

namespace torsamp::ensemble {

bool Patience::attempt(const std::function<void()>& action) {
  if (!is_ready()) return false;
  try {
    action();
    waited_ = 0;
    return true;
  } catch (const support::FileError& error) {
    if (!error.transient() || !try_later()) throw;
  }
  return false;
}

// Only the pauses count as waiting, so that a task that was suspended does not give up at once.
bool Patience::try_later() {
  constexpr double shortest_pause = 0.02, longest_pause = 2;
  const double pause = std::clamp(waited_, shortest_pause, longest_pause);
  if (waited_ >= patience_seconds) return false;
  waited_ += pause;
  next_try_ = clock_.now() + pause;
  return true;
}

}  // namespace torsamp::ensemble
