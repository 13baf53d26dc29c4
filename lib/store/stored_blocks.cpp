#include "store/stored_blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sampling/observable.hpp"

namespace torsamp::store {

using sampling::Block;

void write_blocks(const h5::Node& group, const sampling::Layout& layout, std::size_t blocks,
                  const std::function<Block(std::size_t)>& block) {
  std::map<std::string, std::vector<double>> numbers{{"orientations", {}}};
  std::map<std::string, h5::Node> rows;
  for (const sampling::ChannelShape& shape : channel_shapes(layout)) {
    if (shape.extents.empty()) {
      numbers[shape.name];
    } else {
      rows.emplace(shape.name, group.add_rows(shape.name, blocks, shape.extents));
    }
  }
  std::vector<std::int64_t> ends;
  std::vector<std::uint64_t> checksums(blocks);
  for (std::size_t k = 0; k < blocks; ++k) {
    const Block next = block(k);
    if (next.begin != (k == 0 ? 0 : ends.back()) || next.samples != next.end - next.begin) {
      throw std::logic_error("a replica's blocks must follow each other without gaps");
    }
    ends.push_back(next.end);
    numbers["orientations"].push_back(next.orientations);
    for (const auto& [name, values] : next.channels) {
      if (numbers.contains(name)) {
        numbers[name].push_back(values[0]);
      } else {
        rows.at(name).write_row(k, values);
        checksums[k] = h5::checksum(std::as_bytes(std::span(values)), checksums[k]);
      }
    }
  }
  for (auto& [name, dataset] : rows) dataset.close();
  for (const auto& [name, values] : numbers) group.add_array(name, values);
  group.add_array("end", ends);
  group.add_array("block_crc32", checksums);
}

StoredBlocks::StoredBlocks(const h5::Node& group, const Preamble& preamble)
    : empty_(preamble.description.layout),
      edges_(group.array<std::int64_t>("end")),
      checksums_(group.array<std::uint64_t>("block_crc32")),
      orientations_(group.array<double>("orientations")) {
  edges_.insert(edges_.begin(), 0);
  expect(checksums_.size() == size() && orientations_.size() == size() &&
             edges_.back() == group.get<std::int64_t>("samples"),
         "number of blocks");
  for (const std::string& name : preamble.channels) {
    h5::Node dataset = group.child(name);
    if (dataset.has("crc32")) {
      const auto& values = numbers_.emplace_back(name, group.array<double>(name)).second;
      expect(values.size() == size(), "number of blocks");
    } else {
      dataset.read_directly(size() * empty_[name].size());
      rows_.emplace_back(name, std::move(dataset));
    }
  }
}

std::size_t StoredBlocks::before(std::int64_t sample) const {
  return std::lower_bound(edges_.begin(), edges_.end() - 1, sample) - edges_.begin();
}

Block StoredBlocks::read(std::size_t k) const {
  Block block = empty_;
  block.begin = edges_[k];
  block.end = edges_[k + 1];
  block.samples = block.end - block.begin;
  block.orientations = orientations_[k];
  for (const auto& [name, values] : numbers_) block[name][0] = values[k];
  std::uint64_t checksum = 0;
  for (const auto& [name, dataset] : rows_) {
    const std::span values(block[name]);
    dataset.read_row(k, values);
    checksum = h5::checksum(std::as_bytes(values), checksum);
  }
  if (checksum != checksums_[k]) {
    throw h5::Error(fmt::format("the checksum of block {} is wrong", k));
  }
  return block;
}

}  // namespace torsamp::store
