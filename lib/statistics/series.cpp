#include "statistics/series.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sampling/harmonics.hpp"

namespace torsamp::statistics {

Vector observables(const sampling::Description& description, const sampling::Block& block) {
  const sampling::Grid& grid = description.layout.grid;
  Vector sums(tensor_by_torque + 5);
  for (const auto& [wave, span, is_symmetric] : orders(grid)) {
    const int eigenvalue = wave * (grid.dimensions == 2 ? wave : wave + 1);
    for (auto k = span.first; k < span.last; ++k) {
      sums[k] = block["order"][k];
      sums[order_by_torque + k] = block["order_torque"][k] / (eigenvalue * description.temperature);
    }
  }
  sums[pair_energy] = block["energy"][0];
  for (int k = 0; k < 5 && description.layout.degree >= 2; ++k) {
    const int harmonic = sampling::harmonic_index(2, k - 2);
    sums[tensor_by_counting + k] = block["harmonic_count"][harmonic];
    sums[tensor_by_torque + k] = block["harmonic_torque"][harmonic] / (6 * description.temperature);
  }
  return scaled(sums, 1 / block.orientations);
}

std::vector<Order> orders(const sampling::Grid& grid) {
  const std::size_t size = grid.dimensions == 2 ? 2 : 1;
  return {{1, {0, size}, grid.symmetry == sampling::Symmetry::polar},
          {2, {size, 2 * size}, true},
          {4, {2 * size, 3 * size}, true}};
}

std::string observable_name(const sampling::Grid& grid, std::size_t observable) {
  if (observable == pair_energy) return "energy";
  if (grid.dimensions == 3) return fmt::format("p{}", 1 << observable);
  return fmt::format("{}{}", observable % 2 == 0 ? "cos" : "sin", 1 << (observable / 2));
}

Draw Track::over(Span span) const {
  Draw sum = blocks[span.first];
  for (auto k = span.first + 1; k < span.last; ++k) sum += blocks[k];
  return sum;
}

std::int64_t longest_of(const Series& series) {
  std::int64_t longest = 0;
  for (const Track& track : series) longest = std::max(longest, length_of(track.edges));
  return longest;
}

std::vector<Draw> replica_draws(const Series& series) {
  std::vector<Draw> draws;
  for (const Track& track : series) draws.push_back(track.over({0, track.blocks.size()}));
  return draws;
}

std::vector<Draw> piece_draws(const Series& series) {
  const std::int64_t longest = longest_of(series);
  std::vector<Draw> draws;
  for (const Track& track : series) {
    for (const Span span : pieces(track.edges, longest)) draws.push_back(track.over(span));
  }
  return draws;
}

bool has_enough_replicas(const Series& series) {
  Vector lengths;
  for (const Track& track : series) lengths.push_back(static_cast<double>(length_of(track.edges)));
  return Spread(lengths).dof() > 2.5;
}

}  // namespace torsamp::statistics
