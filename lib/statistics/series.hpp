// A few numbers for each block, which are small enough to keep for every replica.
#pragma once

#include "sampling/description.hpp"
#include "statistics/spread.hpp"
#include "statistics/timeline.hpp"

namespace torsamp::statistics {

/// Where things stand among the observables. The order parameters from counting come first, as in
/// the channel `order`; the last two are the five harmonics of degree 2.
inline constexpr std::size_t order_by_torque = 6, pair_energy = 12, tensor_by_counting = 13,
                             tensor_by_torque = 18;

/// Means per particle.
Vector observables(const sampling::Description& description, const sampling::Block& block);

/// Order parameters of one wave number or degree. They turn into each other under rotation.
struct Order {
  int wave;
  Span span;          // among the observables
  bool is_symmetric;  // whether the stated symmetry allows it
};

std::vector<Order> orders(const sampling::Grid& grid);
std::string observable_name(const sampling::Grid& grid, std::size_t observable);

/// One replica's draws, block by block.
struct Track {
  Edges edges;
  std::vector<Draw> blocks;

  Draw over(Span span) const;
};

using Series = std::vector<Track>;

std::int64_t longest_of(const Series& series);
std::vector<Draw> replica_draws(const Series& series);
std::vector<Draw> piece_draws(const Series& series);

/// Whether there are four replicas or more, not counting very short ones. Their spread is then the
/// measure of every error; with fewer, that of the pieces has to be.
bool has_enough_replicas(const Series& series);

}  // namespace torsamp::statistics
