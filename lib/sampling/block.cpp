#include "sampling/block.hpp"

#include <algorithm>
#include <span>

#include "sampling/harmonics.hpp"

namespace torsamp::sampling {
namespace {

void add_to(std::span<double> sum, std::span<const double> term) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += term[i];
}

int stored_harmonics(const Layout& layout) {
  return layout.degree > 0 ? harmonic_count(layout.degree) : 0;
}

}  // namespace

Block::Block(const Layout& layout, std::int64_t first_sample)
    : begin(first_sample),
      end(first_sample),
      count(layout.grid.bins),
      internal(layout.grid.bins),
      external(layout.grid.bins),
      harmonic_count(stored_harmonics(layout)),
      harmonic_torque(stored_harmonics(layout)) {}

Block& Block::operator+=(const Block& other) {
  if (other.samples == 0) return *this;
  begin = samples == 0 ? other.begin : std::min(begin, other.begin);
  end = samples == 0 ? other.end : std::max(end, other.end);
  samples += other.samples;
  orientations += other.orientations;
  energy += other.energy;
  add_to(order, other.order);
  add_to(order_torque, other.order_torque);
  add_to(count, other.count);
  add_to(internal, other.internal);
  add_to(external, other.external);
  add_to(harmonic_count, other.harmonic_count);
  add_to(harmonic_torque, other.harmonic_torque);
  return *this;
}

double block_bytes(const Layout& layout) {
  return sizeof(Block) + sizeof(double) * (3.0 * layout.grid.bins + 2.0 * stored_harmonics(layout));
}

std::int64_t block_end(std::int64_t sample, std::int64_t shortest) {
  std::int64_t length = shortest;
  while (sample / length >= 10) length *= 10;
  return (sample / length + 1) * length;
}

}  // namespace torsamp::sampling
