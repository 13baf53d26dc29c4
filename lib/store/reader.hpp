#pragma once

#include <filesystem>
#include <optional>

#include "store/format.hpp"
#include "support/error.hpp"

namespace torsamp::store {

/// A file that cannot be trusted: cut short, corrupted, foreign or of a newer format.
struct Unreadable : support::InputError {
  using InputError::InputError;
};

/// One result file. Whatever is read is checked; every failure is an Unreadable that names the
/// file.
class Reader {
 public:
  explicit Reader(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  const sampling::Description& description() const { return description_; }
  const std::vector<Plan>& plans() const { return plans_; }

  std::vector<ReplicaHeader> headers() const;
  Arrays state(const sampling::ReplicaId& id) const;

  /// How many of the replica's blocks begin before that sample.
  std::size_t blocks_before(const sampling::ReplicaId& id, std::int64_t sample) const;
  sampling::Block block(const sampling::ReplicaId& id, std::size_t k) const;

  /// Reads everything.
  void verify() const;

 private:
  template <class Action>
  auto checked(const Action& action) const;
  h5::Node group(const sampling::ReplicaId& id) const;
  const StoredBlocks& blocks_of(const sampling::ReplicaId& id) const;

  std::filesystem::path path_;
  h5::Quiet quiet_;
  h5::Node root_;
  sampling::Description description_;
  std::vector<Plan> plans_;
  mutable sampling::ReplicaId open_id_;  // the replica last asked for stays open
  mutable std::optional<StoredBlocks> open_blocks_;
};

}  // namespace torsamp::store
