#include "store/reader.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "sampling/observable.hpp"
#include "support/text.hpp"

namespace torsamp::store {
namespace {

void throw_if_transient(const std::filesystem::path& path, int error) {
  if (support::is_transient(error)) support::fail_to_read(path, error);
}

h5::Node open_file(const std::filesystem::path& path, Reader::Access access) {
  constexpr std::string_view signature = "\x89HDF\r\n\x1a\n";
  const std::string name = path.string();
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const std::streamoff size = file.tellg();
  const bool whole = access == Reader::in_memory && size > 0;
  std::string bytes(whole ? size : signature.size(), ' ');
  if (size >= 0) file.seekg(0);
  if (size >= 0) bytes.resize(file.read(bytes.data(), std::ssize(bytes)).gcount());
  if (size < 0 || file.bad()) {
    throw_if_transient(path, errno);
    throw Unreadable(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
  }
  if (!signature.starts_with(bytes.substr(0, signature.size()))) {
    throw Unreadable(name + " is not a torsamp result, or is damaged: it does not start as HDF5");
  }
  try {
    const h5::Guard guard;
    return whole ? h5::Node::open_image(bytes) : h5::Node::open(path);
  } catch (const h5::Error& error) {
    throw_if_transient(path, error.system_error);
    throw Unreadable(name + " is damaged or cut short: HDF5 cannot open it");
  }
}

}  // namespace

void Reader::rethrow(const h5::Error& error) const {
  throw_if_transient(path_, error.system_error);
  throw Unreadable(fmt::format("{} is damaged: {}", path_.string(), error.what()));
}

template <class Action>
auto Reader::checked(const Action& action) const try {
  const h5::Guard guard;
  return action();
} catch (const h5::Error& error) {
  rethrow(error);
}

Reader::Reader(std::filesystem::path path, Access access)
    : path_(std::move(path)), root_(open_file(path_, access)) {
  checked([&] {
    if (!root_.has("format") || root_.word("format") != "torsamp") {
      throw Unreadable(path_.string() + " is an HDF5 file, but not a torsamp result");
    }
    const auto version = root_.get<std::int64_t>("format_version");
    expect(version >= 1, "format version");
    if (version > format_version) {
      throw Unreadable(fmt::format(
          "{} has format version {}, and this torsamp reads up to version {}; use a newer torsamp",
          path_.string(), version, format_version));
    }
    program_version_ = root_.word("program_version");
    preamble_ = read_preamble(root_, version);
    plans_ = read_plans(root_);
  });
  const auto known = channel_shapes(description().layout);
  for (const std::string& name : preamble_.channels) {
    if (std::ranges::count(known, name, &sampling::ChannelShape::name) > 0) continue;
    throw Unreadable(fmt::format("{} holds the observable {}; use a newer torsamp that knows it",
                                 path_.string(), support::quote(name)));
  }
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

Arrays Reader::state(const sampling::ReplicaId& id, std::string_view only) const {
  return checked([&] { return read_state(group(id), only); });
}

const StoredBlocks& Reader::blocks_of(const sampling::ReplicaId& id) const {
  if (!open_blocks_ || open_id_ != id) {
    checked([&] { open_blocks_.emplace(group(id), preamble_); });
    open_id_ = id;
  }
  return *open_blocks_;
}

std::vector<sampling::Block> Reader::blocks(const sampling::ReplicaId& id,
                                            std::int64_t sample) const try {
  const StoredBlocks stored = checked([&] { return StoredBlocks(group(id), preamble_); });
  std::vector<sampling::Block> found(stored.before(sample));
  for (std::size_t k = 0; k < found.size(); ++k) found[k] = stored.read(k);
  return found;
} catch (const h5::Error& error) {
  rethrow(error);
}

std::size_t Reader::blocks_before(const sampling::ReplicaId& id, std::int64_t sample) const {
  return blocks_of(id).before(sample);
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
