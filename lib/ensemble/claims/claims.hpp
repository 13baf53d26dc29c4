// The right to write a replica, built on rename alone, so that it needs no file locks.
//
// The owner of replica 7 is the name of the one folder in claims/7/. Renaming a folder onto
// claims/7 works only if that is absent or empty, and only one run can rename a dead owner's folder
// to its own name. The owner writes its temporary files inside its folder. So a run that was taken
// for dead and wakes up finds its paths gone, and cannot overwrite its successor's work.
#pragma once

#include <optional>

#include "ensemble/claims/task_board.hpp"

namespace torsamp::ensemble {

/// Claimed like a replica: the duty to watch the error of the whole study for all its tasks.
inline constexpr std::int64_t watch_duty = -1;

/// A call that cannot tell who holds a claim throws a FileError, and may be repeated.
class Claims {
 public:
  /// `owner` is the name of a task that is already on the board.
  Claims(const store::RunDirectory& directory, const TaskBoard& board, std::string owner);

  /// Takes a claim that is free, or whose owner is not alive.
  bool take(std::int64_t replica) const;
  bool holds(std::int64_t replica) const;
  void release(std::int64_t replica) const;

  /// The live task that has the replica, if any.
  std::optional<Task> holder(std::int64_t replica) const;

  /// Where to write the replica's file before it is renamed into place.
  std::filesystem::path scratch(std::int64_t replica) const { return folder(replica) / owner_; }

  /// Clears away what is left of the tasks whose first replica lies in the range. A task that is
  /// only silent keeps its replicas, since it may wake up.
  void sweep(Range range) const;

 private:
  std::filesystem::path folder(std::int64_t replica) const;
  std::filesystem::path staging(const std::string& owner) const { return root_ / ("." + owner); }
  std::string owner_of(std::int64_t replica) const;
  void move_in(std::int64_t replica) const;

  std::filesystem::path root_;
  const TaskBoard& board_;
  std::string owner_;
};

}  // namespace torsamp::ensemble
