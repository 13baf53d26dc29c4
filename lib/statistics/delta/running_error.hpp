#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "sampling/block.hpp"
#include "sampling/description.hpp"

namespace torsamp::statistics {

struct PooledError {
  double delta;        // estimated Δ of the `torque` profile of all the data together
  double upper_bound;  // what Δ is reliably below; infinite while the data cannot tell
};

/// Follows the error of a growing ensemble, in little time and memory per replica. With layers, it
/// is that of `force_torque` on the finest joint grid.
class RunningError {
 public:
  explicit RunningError(const sampling::Description& description);
  ~RunningError();

  /// Takes a block, or a sum of consecutive blocks. It replaces whatever was known of that replica
  /// from block.begin on, so a growing block may be given again and again.
  void update(std::int64_t replica, const sampling::Block& block);

  /// A known replica as one stretch, in a few hundred numbers that restore() takes back. That is
  /// all that matters of it among many replicas. It is empty if the replica is not known.
  std::vector<double> summary(std::int64_t replica) const;

  /// False, and no change, if the numbers are no summary of such a replica.
  bool restore(std::int64_t replica, const std::vector<double>& summary);

  void forget(std::int64_t replica);

  /// Nothing while there is too little data.
  std::optional<PooledError> estimate() const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace torsamp::statistics
