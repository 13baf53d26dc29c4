#pragma once

#include <filesystem>
#include <optional>

#include "store/stored_blocks.hpp"
#include "support/error.hpp"
#include "support/files.hpp"

namespace torsamp::store {

/// A file that cannot be trusted: cut short, corrupted, foreign or of a newer format.
struct Unreadable : support::InputError {
  using InputError::InputError;
};

/// The action's result, with transient errors retried. The action must open its Reader anew, since
/// the file may have been replaced.
template <class Action>
auto retrying(const Action& action) {
  if constexpr (std::is_void_v<decltype(action())>) {
    support::retry_transient(action);
  } else {
    std::optional<decltype(action())> result;
    support::retry_transient([&] { result.emplace(action()); });
    return std::move(*result);
  }
}

/// One result file. Whatever is read is checked; every failure names the file, and is an Unreadable
/// or, if the file system failed for the moment, a support::FileError.
class Reader {
 public:
  /// Only one thread at a time may be inside HDF5. A reader that loads the whole file into memory
  /// first does not keep the others out while it waits for a slow disk.
  enum Access { from_disk, in_memory };

  explicit Reader(std::filesystem::path path, Access access = from_disk);

  const std::filesystem::path& path() const { return path_; }
  const sampling::Description& description() const { return preamble_.description; }
  const std::string& program_version() const { return program_version_; }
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
  std::string program_version_;
  Preamble preamble_;
  std::vector<Plan> plans_;
  mutable sampling::ReplicaId open_id_;  // the replica last asked for stays open
  mutable std::optional<StoredBlocks> open_blocks_;
};

}  // namespace torsamp::store
