// Counter-based random numbers (Philox4x32-10). A number is a function of the seed, the replica,
// its purpose, the step and its index, and of nothing else: there is no state to save.
#pragma once

#include <array>
#include <cstdint>

#include "physics/bodies/columns.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

/// The values decide every path, so they never change.
enum class Purpose : std::uint32_t {
  start = 0,
  start_moves = 1,
  start_choices = 2,
  velocities = 3,
  noise = 4,
  redraws = 5,
  moves = 6,
  choices = 7,
  volume = 8,
  places = 9,
};

class Stream {
 public:
  Stream(const study::Study& study, std::int64_t replica, Purpose purpose);

  /// Standard normal numbers, by Box and Muller's method.
  void fill_normal(std::int64_t step, Columns& columns) const;

  /// Uniform numbers strictly between 0 and 1. Each `round` of a step gives new ones.
  void fill_uniform(std::int64_t step, Columns& columns, std::size_t round = 0) const;
  double uniform(std::int64_t step, std::uint32_t index = 0) const;

  std::array<std::uint32_t, 2> key() const;
  std::array<std::uint32_t, 4> counter(std::int64_t step, std::uint32_t index) const;

 private:
  std::uint64_t seed_;
  std::uint32_t replica_;
  Purpose purpose_;
  study::Precision precision_;
};

}  // namespace torsamp::physics
