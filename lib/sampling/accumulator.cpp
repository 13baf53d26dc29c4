#include "sampling/accumulator.hpp"

#include <algorithm>
#include <stdexcept>

#include "sampling/director/director_frame.hpp"

namespace torsamp::sampling {

bool Accumulator::needs_positions() const {
  return std::ranges::any_of(observables_, &Observable::needs_positions);
}

void Accumulator::add(const Frame& frame, Block& block) const {
  if ((frame.cages != nullptr) != layout_.cages) {  // or zero torques would pass for real ones
    throw std::logic_error("a frame must have cages exactly when the layout asks for them");
  }
  if (layout_.director_fold > 0) turn_to_director(frame, layout_, block.end, turned_);
  const Sample sample{frame, layout_.director_fold > 0 ? turned_ : frame};
  Channel* own = block.channels.data();
  for (const Observable& observable : observables_) {
    observable.add(sample, {own, observable.channels.size()});
    own += observable.channels.size();
  }
  block.orientations += static_cast<double>(frame.size());
  ++block.samples;
  ++block.end;
}

void Accumulator::add(const Frame& frame, std::vector<Block>& blocks, std::int64_t shortest) const {
  if (!blocks.empty() && blocks.back().end < block_end(blocks.back().begin, shortest)) {
    return add(frame, blocks.back());
  }
  Block next(layout_, blocks.empty() ? 0 : blocks.back().end);
  add(frame, next);  // a frame that is refused leaves no empty block behind
  blocks.push_back(std::move(next));
}

}  // namespace torsamp::sampling
