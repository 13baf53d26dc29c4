#include "ensemble/claims/watch_duty.hpp"

namespace torsamp::ensemble {

bool WatchDuty::try_to_hold() {
  if (!heartbeat_) {
    const TaskBoard board(directory_);
    if (const auto holder = Claims(directory_, board, "").holder(watch_duty)) {
      published_ = holder->delta;
      return false;
    }
  }
  const Heartbeat& own = heartbeat_ ? *heartbeat_ : heartbeat_.emplace(directory_, range_, clock_);
  if (Claims(directory_, own.board(), own.name()).take(watch_duty)) return true;
  resign();
  return false;
}

void WatchDuty::publish(double delta) {
  if (heartbeat_) heartbeat_->edit([&](Task& task) { task.delta = delta; });
}

void WatchDuty::resign() {
  if (heartbeat_) Claims(directory_, heartbeat_->board(), heartbeat_->name()).release(watch_duty);
  heartbeat_.reset();
}

}  // namespace torsamp::ensemble
