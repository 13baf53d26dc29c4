#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "sampling/dataset.hpp"
#include "store/replica.hpp"

namespace torsamp::store {

/// Any mix of run directories and result files, as one set of replicas. A replica that occurs twice
/// counts once: the longer copy wins, unless any copy blew up. It shows a running study as it was
/// when it was opened.
class Collection : public sampling::Dataset {
 public:
  /// Refuses sources of different physics, and damaged files unless they are to be skipped.
  explicit Collection(const std::vector<std::filesystem::path>& sources, bool skip_damaged = false);
  ~Collection() override;

  // The dataset is the replicas that have samples and did not blow up.
  const sampling::Description& description() const override;
  std::size_t size() const override;
  sampling::ReplicaId id(std::size_t replica) const override;
  std::int64_t samples(std::size_t replica) const override;
  double cpu_seconds(std::size_t replica) const override;
  sampling::Trace trace(std::size_t replica) const override;
  std::vector<sampling::Block> blocks(std::size_t replica) const override;

  /// Every replica, with samples or not, in the order of their ids.
  const std::vector<ReplicaHeader>& headers() const;

  /// All of a replica's arrays, or only the one of that name.
  Arrays state(const sampling::ReplicaId& id, std::string_view only = {}) const;

  const std::vector<Plan>& plans() const;
  const std::string& program_version() const;  // that wrote the first source

  /// For the user: which replicas are missing, unfinished, given twice or skipped.
  std::vector<std::string> notes() const;

  /// The warnings that the sources have stored, and then which replicas blew up.
  std::vector<std::string> warnings() const;

  /// Writes it all as one self-contained file.
  void write(const std::filesystem::path& path) const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace torsamp::store
