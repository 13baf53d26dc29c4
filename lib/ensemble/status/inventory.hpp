#pragma once

#include <map>
#include <set>

#include "ensemble/job.hpp"
#include "statistics/running_error.hpp"

namespace torsamp::ensemble {

/// How far a study's replicas are, and how large their pooled error is, from its files. It reads a
/// file again only when that has changed.
class Inventory {
 public:
  /// The source is a run's directory, of which only `range` is looked at, or one result file.
  Inventory(std::filesystem::path source, sampling::Description description, Range range = {});

  /// Reads the headers of the files that are new or changed.
  void scan();

  /// Reads the samples that scan() found into the error, for about that long at most.
  void read_samples(double seconds);

  /// News that is fresher than the file, which is not read from then on.
  void record(const store::ReplicaHeader& header);
  void record(const sampling::ReplicaId& id, const sampling::Block& block);

  const std::map<sampling::ReplicaId, store::ReplicaHeader>& headers() const { return headers_; }
  std::optional<statistics::PooledError> error() const { return error_.estimate(); }

  /// Why, by file.
  const std::map<std::filesystem::path, std::string>& unreadable() const { return unreadable_; }

  /// The replicas in the job's range that it has yet to finish, those with a damaged file aside.
  std::vector<std::int64_t> work_left(const Job& job) const;

 private:
  void read(const std::filesystem::path& path, bool with_samples);
  void learn(const store::ReplicaHeader& header);
  std::int64_t slot(const sampling::ReplicaId& id);

  std::filesystem::path source_;
  sampling::Description description_;
  Range range_;
  std::map<sampling::ReplicaId, store::ReplicaHeader> headers_;
  std::map<sampling::ReplicaId, std::int64_t> slots_;
  std::map<std::filesystem::path, std::pair<std::uint64_t, std::int64_t>> stamps_;
  std::map<std::filesystem::path, std::string> unreadable_;
  std::set<std::filesystem::path> unread_;
  std::set<std::int64_t> recorded_;
  statistics::RunningError error_;
};

}  // namespace torsamp::ensemble
