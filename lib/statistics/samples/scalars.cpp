#include "statistics/samples/scalars.hpp"

#include <fmt/core.h>

#include "sampling/harmonics.hpp"
#include "statistics/numerics/algebra.hpp"

namespace torsamp::statistics {

// For a mode g with R²g = -λg, the torque balance gives ⟨g⟩ = ⟨t·Rg⟩ / (λ kT).
Vector scalars(const sampling::Description& description, const sampling::Block& block,
               const std::vector<std::string>& frame_means) {
  const sampling::Grid& grid = description.layout.grid;
  const double temperature = description.temperature;
  Vector sums(first_frame_mean);
  for (const auto& [wave, span, is_symmetric] : orders(grid)) {
    const int eigenvalue = wave * (grid.dimensions == 2 ? wave : wave + 1);
    for (auto k = span.first; k < span.last; ++k) {
      sums[k] = block["order"][k];
      sums[order_by_torque + k] = block["order_torque"][k] / (eigenvalue * temperature);
    }
  }
  sums[pair_energy] = block["energy"][0];
  for (int k = 0; k < 5 && description.layout.degree >= 2; ++k) {
    const int harmonic = sampling::harmonic_index(2, k - 2);
    sums[tensor_by_counting + k] = block["harmonic_count"][harmonic];
    sums[tensor_by_torque + k] = block["harmonic_torque"][harmonic] / (6 * temperature);
  }
  for (const auto& name : frame_means) sums.insert(sums.end(), {block[name][0], block[name][1]});
  return scaled(sums, 1 / block.orientations);
}

std::vector<Order> orders(const sampling::Grid& grid) {
  const std::size_t size = grid.dimensions == 2 ? 2 : 1;
  return {{1, {0, size}, grid.symmetry == sampling::Symmetry::polar},
          {2, {size, 2 * size}, true},
          {4, {2 * size, 3 * size}, true}};
}

std::string scalar_name(const sampling::Grid& grid, std::size_t scalar) {
  if (scalar == pair_energy) return "energy";
  if (grid.dimensions == 3) return fmt::format("p{}", 1 << scalar);
  return fmt::format("{}{}", scalar % 2 == 0 ? "cos" : "sin", 1 << (scalar / 2));
}

}  // namespace torsamp::statistics
