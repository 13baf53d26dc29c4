#include "sampling/accumulator.hpp"

#include <algorithm>

namespace torsamp::sampling {

bool Accumulator::needs_positions() const {
  return std::ranges::any_of(observables_, &Observable::needs_positions);
}

void Accumulator::add(const Frame& frame, Block& block) const {
  Channel* own = block.channels.data();
  for (const Observable& observable : observables_) {
    observable.add(frame, {own, observable.channels.size()});
    own += observable.channels.size();
  }
  block.orientations += static_cast<double>(frame.size());
  ++block.samples;
  ++block.end;
}

void Accumulator::add(const Frame& frame, std::vector<Block>& blocks, std::int64_t shortest) const {
  if (blocks.empty() || blocks.back().end == block_end(blocks.back().begin, shortest)) {
    const std::int64_t next = blocks.empty() ? 0 : blocks.back().end;
    blocks.emplace_back(layout_, next);
  }
  add(frame, blocks.back());
}

}  // namespace torsamp::sampling
