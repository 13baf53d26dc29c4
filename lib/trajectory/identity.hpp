// Recognises frames and trajectories by their orientations. Results store these hashes, so a change
// here would make `merge` count a trajectory twice.
#pragma once

#include <cstdint>
#include <span>

#include "sampling/dataset.hpp"
#include "sampling/vec3.hpp"

namespace torsamp::trajectory {

/// The finaliser of SplitMix64.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/// A sum, since a restart writes the atoms in another order. Rounding to six decimals hides the
/// last bits, in which builds may differ.
inline std::uint64_t fingerprint(std::span<const sampling::Vec3> orientations) {
  std::uint64_t sum = 0;
  for (const sampling::Vec3& u : orientations) {
    std::uint64_t packed = 0;
    for (const double x : u)
      packed = packed << 21 | static_cast<std::uint32_t>(1e6 * x + 1000001.5);
    sum += scramble(packed);
  }
  return sum;
}

/// Names a trajectory by its first four different frames. A longer copy has the same, while runs
/// from one start have parted by then, even if every step is written.
class Identity {
 public:
  void add(std::uint64_t fingerprint) {
    if (is_settled() || (frames_ > 0 && fingerprint == last_)) return;
    hash_ = scramble(hash_ + fingerprint);
    last_ = fingerprint;
    ++frames_;
  }

  bool is_settled() const { return frames_ == 4; }

  /// 63 bits, like a study's seed.
  sampling::ReplicaId id() const { return {hash_ >> 1, 0}; }

 private:
  std::uint64_t hash_ = 0, last_ = 0;
  int frames_ = 0;
};

}  // namespace torsamp::trajectory
