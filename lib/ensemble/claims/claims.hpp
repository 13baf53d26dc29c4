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

class Claims {
 public:
  /// `owner` is the name of a task that is already on the board.
  Claims(const store::RunDirectory& directory, const TaskBoard& board, std::string owner);

  bool take(std::int64_t replica) const;
  bool holds(std::int64_t replica) const;
  void release(std::int64_t replica) const;

  /// The live task that has the replica, if any.
  std::optional<Task> holder(std::int64_t replica) const;

  /// Where to write the replica's file before it is renamed into place.
  std::filesystem::path scratch(std::int64_t replica) const { return folder(replica) / owner_; }

  /// Removes what dead tasks left behind.
  void sweep() const;

 private:
  std::filesystem::path folder(std::int64_t replica) const;
  std::filesystem::path staging(const std::string& owner) const { return root_ / ("." + owner); }
  std::string owner_of(std::int64_t replica) const;

  std::filesystem::path root_;
  const TaskBoard& board_;
  std::string owner_;
};

}  // namespace torsamp::ensemble
