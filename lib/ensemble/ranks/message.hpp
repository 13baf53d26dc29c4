#pragma once

#include <limits>
#include <vector>

#include "store/replica.hpp"

namespace torsamp::ensemble {

/// A replica at one instant: its state, and the samples up to that state that are new to the
/// receiver. The first block may be a longer version of one that the receiver has.
struct Checkpoint {
  store::ReplicaHeader header;
  store::Arrays state;  // empty before the first step, and after a blow-up
  std::vector<sampling::Block> blocks;
};

struct Message {
  enum class Kind {
    // Orders, from the reducer to a worker
    simulate,  // go on from the checkpoint
    stop,      // hand the replica back now
    quit,
    // Reports, from a worker to the reducer. After any but the first, the worker is idle.
    progress,
    returned,   // it is done or has blown up, its turn is over, or it was ordered back
    signalled,  // the worker's process was asked to stop
    broke,      // for a reason that is not the replica's, given in header.failure
  };

  Kind kind = Kind::quit;
  Checkpoint checkpoint;
  std::size_t job = 0;  // which point of a sweep to simulate
  std::int64_t turn_end = std::numeric_limits<std::int64_t>::max();  // in samples
  int sender = 0;

  bool is_order() const { return kind <= Kind::quit; }
};

}  // namespace torsamp::ensemble
