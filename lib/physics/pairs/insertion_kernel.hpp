#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "physics/bodies/bodies.hpp"

namespace torsamp::physics {

/// The pairs that a body would form at each of a group of places. Its partners are the N bodies,
/// and also the earlier places of the group, which are numbered from N on.
struct TrialPairs {
  static constexpr std::size_t most_places = 16;
  static constexpr std::size_t padding = 8;  // so many entries past the last pair may be read

  std::array<std::size_t, most_places + 1> starts{};  // of each place's pairs, and past the last
  std::vector<std::uint32_t> partners;
  std::vector<double> energies;  // finite, but vast for an overlap
};

/// A model of pairs, compiled into the loops that put a body down anywhere among the others. It
/// works on its own copies of the bodies and of the places, each a position with an orientation.
class InsertionKernel {
 public:
  virtual ~InsertionKernel() = default;

  virtual void copy_bodies(const Bodies& bodies) = 0;
  virtual void copy_places(const Bodies& places) = 0;

  virtual void try_places(std::span<const std::uint32_t> group, TrialPairs& pairs) = 0;

  /// The energy of all pairs of that body, where it is now.
  virtual double energy(std::size_t body) = 0;

  virtual void move(std::size_t body, std::size_t place) = 0;
};

}  // namespace torsamp::physics
