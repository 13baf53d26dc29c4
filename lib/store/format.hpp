// The file format, which docs/output-format.md describes. Each part is written and read side by
// side.
#pragma once

#include <functional>

#include "sampling/description.hpp"
#include "store/hdf5.hpp"
#include "store/replica.hpp"

namespace torsamp::store {

inline constexpr std::int64_t format_version = 1;

void write_description(const h5::Node& file, const sampling::Description& description);
sampling::Description read_description(const h5::Node& file);

void write_plans(const h5::Node& file, const std::vector<Plan>& plans);
std::vector<Plan> read_plans(const h5::Node& file);

/// The name of a replica's group.
std::string group_name(const sampling::ReplicaId& id);

void write_header(const h5::Node& group, const ReplicaHeader& header);
ReplicaHeader read_header(const h5::Node& group);

void write_state(const h5::Node& group, const Arrays& state, int dimensions);
Arrays read_state(const h5::Node& group);

void write_blocks(const h5::Node& group, const sampling::Layout& layout, std::size_t blocks,
                  const std::function<sampling::Block(std::size_t)>& block);

/// A replica's blocks on disk.
class StoredBlocks {
 public:
  StoredBlocks(const h5::Node& group, const sampling::Layout& layout);

  std::size_t size() const { return ends_.size(); }
  std::int64_t begin(std::size_t k) const { return k == 0 ? 0 : ends_[k - 1]; }

  /// Checks the block's checksum.
  sampling::Block read(std::size_t k) const;

 private:
  sampling::Layout layout_;
  std::vector<std::int64_t> ends_;
  std::vector<std::uint64_t> checksums_;
  std::vector<double> orientations_, energy_;
  std::vector<h5::Node> rows_;
};

}  // namespace torsamp::store
