#pragma once

#include <mutex>

#include "ensemble/claims/task_board.hpp"
#include "ensemble/clock.hpp"

namespace torsamp::ensemble {

/// Keeps a task on the board for as long as the object lives. It beats in the background, so that
/// neither a slow checkpoint nor a long step can make a live task look silent.
class Heartbeat {
 public:
  /// Posts the first heartbeat, and throws if it cannot.
  Heartbeat(const store::RunDirectory& directory, Range range, Clock& clock);
  ~Heartbeat();

  const TaskBoard& board() const { return board_; }
  const std::string& name() const { return name_; }

  /// Changes what the next heartbeat says.
  void edit(const std::function<void(Task&)>& change);

  /// Posts a heartbeat now. One that fails is made up for by the next.
  void beat();

 private:
  TaskBoard board_;
  std::mutex mutex_;  // guards task_, and is never held while a file is written
  Task task_;
  std::string name_;
  std::unique_ptr<Repeating> beating_;
};

}  // namespace torsamp::ensemble
