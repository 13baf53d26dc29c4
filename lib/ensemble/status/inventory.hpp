#pragma once

#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <set>

#include "ensemble/status/summaries.hpp"
#include "statistics/delta/running_error.hpp"

namespace torsamp::ensemble {

/// Asked before each file, so that long work on slow files can be broken off.
using GoOn = std::function<bool()>;
inline bool to_the_end() { return true; }

/// How far a study's replicas are, and how large their pooled error is, from its files. It reads a
/// file again only when that has changed, and then only its new blocks.
///
/// One thread at a time may scan and read. Any other may record and ask meanwhile, and never waits
/// for a file. A transient error that outlasts its retries is thrown, and the call may be repeated.
class Inventory {
 public:
  /// The source is a run's directory or one result file. A replica that has `final_samples` is
  /// taken not to change any more.
  Inventory(std::filesystem::path source, sampling::Description description,
            std::int64_t final_samples = std::numeric_limits<std::int64_t>::max());

  /// From now on a file is loaded whole before HDF5 sees it, so that a slow one keeps no other
  /// thread from writing.
  void read_in_memory() { in_memory_ = true; }

  /// Finds the files that are new or changed. Only an unbounded range lists the directory.
  void scan(Range range = {}, const GoOn& go_on = to_the_end);

  /// Of those files, reads how far the replicas in the range are.
  void read_headers(Range range, const GoOn& go_on = to_the_end);

  /// Of those files, reads the headers and the samples.
  void read_samples(const GoOn& go_on = to_the_end);

  /// A scan takes these in place of the files that it finds for the first time.
  void offer(Summaries summaries) { offered_ = std::move(summaries); }

  /// Of the replicas that are final, and whose samples are all known.
  Summaries summaries();

  /// News that is fresher than the replica's file, which is not read from then on.
  void record(const store::ReplicaHeader& header);
  void record(const sampling::ReplicaId& id, const sampling::Block& block);
  void record_damage(std::int64_t index, const std::string& damage);

  std::map<sampling::ReplicaId, store::ReplicaHeader> headers() const;

  /// What is wrong with each damaged file, by replica.
  std::map<std::int64_t, std::string> damage() const;

  std::optional<statistics::PooledError> error() const;

  struct Tally {
    std::int64_t replicas_done = 0;
    double steps_done = 0;  // a replica that blew up counts in full
  };
  Tally tally(const Job& job) const;

  /// The replicas in the range that are not as long as the job asks, damaged and failed ones aside.
  std::vector<std::int64_t> work_left(const Job& job, Range range) const;

 private:
  struct File {
    std::pair<std::uint64_t, std::int64_t> stamp;  // its inode, and when it was written
    bool header_known = true, queued = false, final = false;
    std::int64_t samples_read = 0;
  };

  std::filesystem::path path_of(std::int64_t index) const;
  std::vector<std::int64_t> indices_in(Range range) const;
  bool is_recorded(std::int64_t index) const;
  bool take_summary(std::int64_t index);
  void read(std::int64_t index, bool with_samples);
  void read_once(std::int64_t index, bool with_samples);

  // These need the mutex to be held.
  void learn(const store::ReplicaHeader& header);
  void learn(const sampling::ReplicaId& id, const sampling::Block& block);
  void learn_damage(std::int64_t index, const std::string& damage);
  std::int64_t slot(const sampling::ReplicaId& id);

  store::RunDirectory directory_;
  bool single_file_, in_memory_ = false;
  sampling::Description description_;
  std::int64_t final_samples_;
  std::map<std::int64_t, File> files_;
  std::deque<std::int64_t> unread_;
  Summaries offered_;

  mutable std::mutex mutex_;  // guards what follows
  std::map<sampling::ReplicaId, store::ReplicaHeader> headers_;
  std::map<sampling::ReplicaId, std::int64_t> slots_;
  std::map<std::int64_t, std::string> damage_;
  std::set<std::int64_t> recorded_;
  statistics::RunningError running_error_;
  mutable std::optional<statistics::PooledError> error_;
  mutable bool error_is_current_ = true;
};

}  // namespace torsamp::ensemble
