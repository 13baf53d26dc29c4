// A replica's blocks on disk: a dataset for each channel, with a row for each block.
//
// A channel of one number is stored whole, with a checksum of its own. The rows of all others share
// one checksum for each block, so that a block can be read and trusted by itself.
#pragma once

#include <functional>

#include "store/format.hpp"

namespace torsamp::store {

void write_blocks(const h5::Node& group, const sampling::Layout& layout, std::size_t blocks,
                  const std::function<sampling::Block(std::size_t)>& block);

class StoredBlocks {
 public:
  StoredBlocks(const h5::Node& group, const Preamble& preamble);

  std::size_t size() const { return edges_.size() - 1; }

  /// How many blocks begin before that sample.
  std::size_t before(std::int64_t sample) const;

  /// Checks the block's checksum, and needs no h5::Guard. A channel that is younger than the file
  /// reads as zeros.
  sampling::Block read(std::size_t k) const;

 private:
  sampling::Block empty_;
  std::vector<std::int64_t> edges_;  // 0, and then the end of each block
  std::vector<std::uint64_t> checksums_;
  std::vector<double> orientations_;
  std::vector<std::pair<std::string, std::vector<double>>> numbers_;  // by channel
  std::vector<std::pair<std::string, h5::Node>> rows_;
};

}  // namespace torsamp::store
