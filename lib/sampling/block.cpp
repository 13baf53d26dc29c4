#include "sampling/block.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "sampling/observable.hpp"

namespace torsamp::sampling {

Block::Block(const Layout& layout, std::int64_t first_sample)
    : begin(first_sample), end(first_sample) {
  for (const ChannelShape& shape : channel_shapes(layout)) {
    channels.push_back({shape.name, std::vector<double>(shape.size())});
  }
}

const std::vector<double>& Block::operator[](std::string_view channel) const {
  const auto found = std::ranges::find(channels, channel, &Channel::name);
  if (found == channels.end()) throw std::logic_error("no channel " + std::string(channel));
  return found->values;
}

std::vector<double>& Block::operator[](std::string_view channel) {
  return const_cast<std::vector<double>&>(std::as_const(*this)[channel]);
}

Block& Block::operator+=(const Block& other) {
  if (other.samples == 0) return *this;
  begin = samples == 0 ? other.begin : std::min(begin, other.begin);
  end = samples == 0 ? other.end : std::max(end, other.end);
  samples += other.samples;
  orientations += other.orientations;
  for (std::size_t k = 0; k < channels.size(); ++k) {
    std::vector<double>& sum = channels[k].values;
    std::ranges::transform(sum, other.channels[k].values, sum.begin(), std::plus());
  }
  return *this;
}

double block_bytes(const Layout& layout) {
  std::size_t bytes = sizeof(Block);
  for (const ChannelShape& shape : channel_shapes(layout)) bytes += sizeof(double) * shape.size();
  return static_cast<double>(bytes);
}

std::int64_t block_end(std::int64_t sample, std::int64_t shortest) {
  std::int64_t length = shortest;
  while (sample / length >= 10) length *= 10;
  return (sample / length + 1) * length;
}

}  // namespace torsamp::sampling
