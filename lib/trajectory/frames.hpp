#pragma once

#include <memory>
#include <vector>

#include "trajectory/files.hpp"
#include "trajectory/identity.hpp"
#include "trajectory/reader.hpp"

namespace torsamp::trajectory {

/// A trajectory's frames across all its files, each once. Its arguments must outlive it.
class Frames {
 public:
  Frames(const Trajectory& trajectory, const Options& options, Notes& notes)
      : trajectory_(trajectory), options_(options), notes_(notes) {}

  /// The next frame that is no repeat and has a particle. At the end it notes what was dropped.
  bool next(Snapshot& snapshot);

  /// Where the last frame came from: "file, step 100".
  std::string place() const;

  sampling::ReplicaId id() const { return identity_.id(); }

 private:
  struct Mark {
    std::int64_t step = -1;
    std::uint64_t fingerprint = 0;
  };

  bool read(Snapshot& snapshot);
  bool read_side_by_side(Snapshot& snapshot);
  bool is_new(const Mark& mark);

  const Trajectory& trajectory_;
  const Options& options_;
  Notes& notes_;
  std::size_t segments_opened_ = 0;
  std::vector<std::unique_ptr<Reader>> readers_;
  Snapshot piece_;
  Identity identity_;
  Mark first_, last_;  // since the count of steps was last reset
  std::int64_t repeats_ = 0, first_repeat_ = 0, empty_ = 0;
};

}  // namespace torsamp::trajectory
