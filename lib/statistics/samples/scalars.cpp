#include "statistics/samples/scalars.hpp"

#include <fmt/core.h>

#include <cmath>

#include "sampling/harmonics.hpp"
#include "statistics/numerics/algebra.hpp"

namespace torsamp::statistics {
namespace {

// Blocks have no exact sums of cos 6φ and sin 6φ, so these come from the histograms. Binning
// multiplies a wave by a sinc, which is undone, unless the bins are too wide to show the wave.
void put_sixfold_order(const sampling::Description& description, const sampling::Block& block,
                       Vector& sums) {
  const sampling::Grid& grid = description.layout.grid;
  const Vector &counts = block["count"], &internal = block["internal"],
               &external = block["external"];
  const double half = 3 * grid.width(), sinc = half < 1 ? std::sin(half) / half : unknown;
  const std::size_t k = orders(description.layout).back().span.first;
  sums[k] = sums[k + 1] = sums[order_by_torque + k] = sums[order_by_torque + k + 1] = 0;
  for (int bin = 0; bin < grid.bins; ++bin) {
    const double c = std::cos(6 * grid.centre(bin)) / sinc,
                 s = std::sin(6 * grid.centre(bin)) / sinc;
    const double slope = (internal[bin] + external[bin]) / (6 * description.temperature);
    sums[k] += counts[bin] * c;
    sums[k + 1] += counts[bin] * s;
    sums[order_by_torque + k] -= slope * s;
    sums[order_by_torque + k + 1] += slope * c;
  }
}

}  // namespace

// For a mode g with R²g = -λg, the torque balance gives ⟨g⟩ = ⟨t·Rg⟩ / (λ kT).
Vector scalars(const sampling::Description& description, const sampling::Block& block,
               const std::vector<std::string>& frame_means) {
  const sampling::Grid& grid = description.layout.grid;
  const double temperature = description.temperature;
  Vector sums(first_frame_mean);
  for (const auto& [wave, span, is_symmetric] : orders(description.layout)) {
    const int eigenvalue = wave * (grid.dimensions == 2 ? wave : wave + 1);
    for (auto k = span.first; k < span.last; ++k) {
      sums[k] = block["order"][k];
      sums[order_by_torque + k] = block["order_torque"][k] / (eigenvalue * temperature);
    }
  }
  if (description.layout.director_fold == 6) put_sixfold_order(description, block, sums);
  sums[pair_energy] = block["energy"][0];
  for (int k = 0; k < 5 && description.layout.degree >= 2; ++k) {
    const int harmonic = sampling::harmonic_index(2, k - 2);
    sums[tensor_by_counting + k] = block["harmonic_count"][harmonic];
    sums[tensor_by_torque + k] = block["harmonic_torque"][harmonic] / (6 * temperature);
  }
  for (const auto& name : frame_means) sums.insert(sums.end(), {block[name][0], block[name][1]});
  return scaled(sums, 1 / block.orientations);
}

std::vector<Order> orders(const sampling::Layout& layout) {
  const std::size_t size = layout.grid.dimensions == 2 ? 2 : 1;
  const bool is_twofold = layout.director_fold <= 2;
  return {{1, {0, size}, is_twofold && layout.grid.symmetry == sampling::Symmetry::polar},
          {2, {size, 2 * size}, is_twofold},
          {layout.director_fold == 6 ? 6 : 4, {2 * size, 3 * size}, true}};
}

std::string scalar_name(const sampling::Layout& layout, std::size_t scalar) {
  if (scalar == pair_energy) return "energy";
  if (layout.grid.dimensions == 3) return fmt::format("p{}", orders(layout)[scalar].wave);
  return fmt::format("{}{}", scalar % 2 == 0 ? "cos" : "sin", orders(layout)[scalar / 2].wave);
}

}  // namespace torsamp::statistics
