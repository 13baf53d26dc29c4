// The block is the one currency between simulation, storage and statistics.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sampling/grid.hpp"

namespace torsamp::sampling {

/// What a block holds.
struct Layout {
  Grid grid;       // the finest grid
  int degree = 0;  // highest spherical harmonic; 0 if the whole sphere is not sampled

  bool operator==(const Layout&) const = default;
};

/// Functions g(u) whose sums are kept exactly, whatever the grid. Two dimensions: cos φ, sin φ,
/// cos 2φ, sin 2φ, cos 4φ, sin 4φ. Three: P1, P2, P4 of uz, then three zeros.
using OrderSums = std::array<double, 6>;

/// Sums over all particles in the samples [begin, end) of one replica. Blocks add.
///
/// Torques in the histograms are components along increasing angle: t_z in two dimensions, and
/// t·e_φ in three, with the sign flipped where θ is folded. For an eigenfunction g of R² with
/// eigenvalue -λ (k², or l(l+1)), equilibrium gives ⟨t·Rg⟩ = λ kT ⟨g⟩, with t the total torque.
struct Block {
  std::int64_t begin = 0, end = 0;  // in samples since sampling began; of a sum, the span covered
  std::int64_t samples = 0;         // frames added
  double orientations = 0;          // particles over all frames: the sum of `count`
  double energy = 0;                // pair energy over all frames
  OrderSums order{};                // Σ g(u)
  OrderSums order_torque{};         // Σ t·Rg(u)
  std::vector<double> count, internal, external;  // per bin of the finest grid
  std::vector<double> harmonic_count;             // Σ Y(u), indexed as in harmonics.hpp
  std::vector<double> harmonic_torque;            // Σ t·RY(u)

  Block() = default;

  /// An empty block that starts at the given sample.
  explicit Block(const Layout& layout, std::int64_t first_sample = 0);

  /// The layouts must match.
  Block& operator+=(const Block& other);

  bool operator==(const Block&) const = default;
};

/// Bytes of data in one block.
double block_bytes(const Layout& layout);

/// The end of the block that holds the given sample. In units of `shortest` samples, blocks end at
/// 1, 2, ... 10, 20, ... 100, 200, ..., so their number grows with the logarithm of the time.
std::int64_t block_end(std::int64_t sample, std::int64_t shortest);

}  // namespace torsamp::sampling
