#include "store/reader.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>

namespace torsamp::store {
namespace {

h5::Node open_file(const std::filesystem::path& path) {
  const std::string name = path.string();
  std::ifstream file(path, std::ios::binary);
  if (!file) throw Unreadable(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
  std::string signature(8, ' ');
  signature.resize(file.read(signature.data(), 8).gcount());
  if (!std::string_view("\x89HDF\r\n\x1a\n").starts_with(signature)) {
    throw Unreadable(name + " is not a torsamp result, or is damaged: it does not start as HDF5");
  }
  try {
    return h5::Node::open(path);
  } catch (const h5::Error&) {
    throw Unreadable(name + " is damaged or cut short: HDF5 cannot open it");
  }
}

}  // namespace

template <class Action>
auto Reader::checked(const Action& action) const {
  try {
    return action();
  } catch (const h5::Error& error) {
    throw Unreadable(fmt::format("{} is damaged: {}", path_.string(), error.what()));
  }
}

Reader::Reader(std::filesystem::path path) : path_(std::move(path)), root_(open_file(path_)) {
  checked([&] {
    if (!root_.has("format") || root_.word("format") != "torsamp") {
      throw Unreadable(path_.string() + " is an HDF5 file, but not a torsamp result");
    }
    if (const auto version = root_.get<std::int64_t>("format_version"); version != format_version) {
      throw Unreadable(fmt::format(
          "{} has format version {}, and this torsamp reads version {}; use a newer torsamp",
          path_.string(), version, format_version));
    }
    description_ = read_description(root_);
    plans_ = read_plans(root_);
  });
}

std::vector<ReplicaHeader> Reader::headers() const {
  return checked([&] {
    const h5::Node replicas = root_.child("replicas");
    std::vector<ReplicaHeader> found;
    for (const auto& name : replicas.children()) found.push_back(read_header(replicas.child(name)));
    return found;
  });
}

h5::Node Reader::group(const sampling::ReplicaId& id) const {
  return root_.child("replicas/" + group_name(id));
}

Arrays Reader::state(const sampling::ReplicaId& id) const {
  return checked([&] { return read_state(group(id)); });
}

const StoredBlocks& Reader::blocks_of(const sampling::ReplicaId& id) const {
  if (!open_blocks_ || open_id_ != id) {
    checked([&] { open_blocks_.emplace(group(id), description_.layout); });
    open_id_ = id;
  }
  return *open_blocks_;
}

std::size_t Reader::blocks_before(const sampling::ReplicaId& id, std::int64_t sample) const {
  const StoredBlocks& blocks = blocks_of(id);
  std::size_t count = 0;
  while (count < blocks.size() && blocks.begin(count) < sample) ++count;
  return count;
}

sampling::Block Reader::block(const sampling::ReplicaId& id, std::size_t k) const {
  return checked([&] { return blocks_of(id).read(k); });
}

void Reader::verify() const {
  for (const ReplicaHeader& header : headers()) {
    state(header.id);
    for (std::size_t k = 0; k < blocks_of(header.id).size(); ++k) block(header.id, k);
  }
}

}  // namespace torsamp::store
