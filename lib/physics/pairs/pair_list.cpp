#include "physics/pairs/pair_list.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace torsamp::physics {
namespace {

constexpr std::size_t runs_sorted_together = 1024;  // more would scatter a group through memory

}  // namespace

void PairList::clear(const Layout& layout, double pairs) {
  layout_ = layout;
  // Padding comes to about half the longest run in each lane, so few pairs call for short runs.
  longest_ =
      static_cast<std::size_t>(std::clamp<double>(pairs / (16.0 * layout.lanes), 1, longest_run));
  owners.clear();
  lengths.clear();
  used_ = 0;
}

void PairList::add(std::uint32_t owner, std::span<const std::uint32_t> others) {
  for (std::size_t first = 0; first < others.size(); first += longest_) {
    runs_.push_back({owner, static_cast<std::uint32_t>(waiting_.size() + first),
                     static_cast<std::uint32_t>(std::min(longest_, others.size() - first))});
  }
  waiting_.insert(waiting_.end(), others.begin(), others.end());
  if (runs_.size() >= runs_sorted_together) flush();
}

void PairList::flush() {
  const auto [lanes, stride] = layout_;
  std::array<std::uint32_t, longest_run + 2> places{};  // a counting sort, longest first
  for (const Run& run : runs_) ++places[longest_ - run.length + 1];
  std::partial_sum(places.begin(), places.begin() + longest_ + 1, places.begin());
  sorted_.assign(round_up(runs_.size(), lanes), Run{});
  for (const Run& run : runs_) sorted_[places[longest_ - run.length]++] = run;

  for (std::size_t first = 0; first < sorted_.size(); first += lanes) {
    const std::size_t vectors = sorted_[first].length, begin = used_;
    used_ += vectors * lanes;
    if (partners_.size() < used_ + read_ahead) partners_.resize(used_ + read_ahead);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const auto [owner, from, length] = sorted_[first + lane];
      owners.push_back(owner * stride);
      lengths.push_back(length);
      std::uint32_t* to = &partners_[begin + lane];
      for (std::size_t k = 0; k < length; ++k) to[k * lanes] = waiting_[from + k] * stride;
      for (std::size_t k = length; k < vectors; ++k) to[k * lanes] = owner * stride;
    }
  }
  runs_.clear();
  waiting_.clear();
}

}  // namespace torsamp::physics
