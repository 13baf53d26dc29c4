#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <thread>

#include "store/stored_blocks.hpp"
#include "support/error.hpp"

namespace torsamp::store {

/// A file that cannot be trusted: cut short, corrupted, foreign or of a newer format.
struct Unreadable : support::InputError {
  using InputError::InputError;
};

/// The file system failed for now, as NFS does when another node replaces an open file. This says
/// nothing against the file.
struct Unavailable : std::runtime_error {
  using runtime_error::runtime_error;
};

/// Repeats the action, for about five seconds, while it throws Unavailable. The action must open
/// its Reader anew, since the file may have been replaced.
template <class Action>
auto retrying(const Action& action) {
  constexpr std::chrono::milliseconds first_pause{10}, last_pause{2560};
  for (auto pause = first_pause;; pause *= 2) {
    try {
      return action();
    } catch (const Unavailable&) {
      if (pause > last_pause) throw;
      std::this_thread::sleep_for(pause);
    }
  }
}

/// One result file. Whatever is read is checked; every failure is an Unreadable or an Unavailable
/// that names the file.
class Reader {
 public:
  explicit Reader(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  const sampling::Description& description() const { return preamble_.description; }
  const std::vector<Plan>& plans() const { return plans_; }

  std::vector<ReplicaHeader> headers() const;
  Arrays state(const sampling::ReplicaId& id, std::string_view only = {}) const;

  /// The replica's blocks that begin before that sample. Several threads may call this at once.
  std::vector<sampling::Block> blocks(const sampling::ReplicaId& id, std::int64_t sample) const;

  /// How many those are, and one of them at a time.
  std::size_t blocks_before(const sampling::ReplicaId& id, std::int64_t sample) const;
  sampling::Block block(const sampling::ReplicaId& id, std::size_t k) const;

  /// Reads everything.
  void verify() const;

 private:
  template <class Action>
  auto checked(const Action& action) const;
  [[noreturn]] void rethrow(const h5::Error& error) const;
  h5::Node group(const sampling::ReplicaId& id) const;
  const StoredBlocks& blocks_of(const sampling::ReplicaId& id) const;

  std::filesystem::path path_;
  h5::Node root_;
  Preamble preamble_;
  std::vector<Plan> plans_;
  mutable sampling::ReplicaId open_id_;  // the replica last asked for stays open
  mutable std::optional<StoredBlocks> open_blocks_;
};

}  // namespace torsamp::store
