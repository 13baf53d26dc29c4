#pragma once

#include <functional>

#include "ensemble/clock.hpp"
#include "ensemble/job.hpp"
#include "ensemble/ranks/message.hpp"

namespace torsamp::ensemble {

/// Blocks that wait to be written may take this many bytes for each replica, however young they
/// are.
inline constexpr double most_pending_bytes = 4e6;

/// A replica in the reducer's care: its file, and what has come in since that was written.
class PendingCheckpoint {
 public:
  /// Reads and verifies the replica's file, if there is one, showing each block to `visit`.
  PendingCheckpoint(const Job& job, std::int64_t replica, const Clock& clock,
                    const std::function<void(const sampling::Block&)>& visit);

  const store::ReplicaHeader& header() const { return latest_.header; }

  /// What a worker goes on from: the newest state, and the last block.
  Checkpoint starting_point() const;

  double committed_at() const { return committed_at_; }

  void add(Checkpoint checkpoint);

  /// Whether there is news, and the file is older than `seconds` or the news takes too much memory.
  bool is_due(double seconds) const;

  /// Replaces the file, state and samples together. Old blocks are copied one at a time. If it
  /// throws, it may be called again.
  void commit(const std::filesystem::path& scratch);

 private:
  const Job& job_;
  const Clock& clock_;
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
