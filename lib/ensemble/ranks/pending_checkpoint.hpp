#pragma once

#include <functional>

#include "ensemble/job.hpp"
#include "ensemble/ranks/message.hpp"

namespace torsamp::ensemble {

/// A replica in the reducer's care: its file, and what has come in since that was written.
class PendingCheckpoint {
 public:
  /// Reads and verifies the replica's file, if there is one, showing each block to `visit`.
  PendingCheckpoint(const Job& job, std::int64_t replica,
                    const std::function<void(const sampling::Block&)>& visit);

  /// Until the first add(), this is what a worker goes on from.
  const Checkpoint& latest() const { return latest_; }

  double committed_at() const { return committed_at_; }

  void add(Checkpoint checkpoint);

  /// Whether there is news, and it is older than `seconds` or takes too much memory.
  bool is_due(double seconds) const;

  /// Replaces the file, state and samples together. Old blocks are copied one at a time.
  void commit(const std::filesystem::path& scratch);

 private:
  const Job& job_;
  std::filesystem::path path_;
  Checkpoint latest_;
  bool stored_ = false, changed_ = false;
  double committed_at_;
};

/// What to do about a replica whose file is damaged.
inline std::string redo_advice(const std::string& damage) {
  return damage + "; move it away, and the same command simulates that replica again";
}

}  // namespace torsamp::ensemble
