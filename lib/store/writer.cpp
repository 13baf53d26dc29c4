#include "store/writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <optional>

#include "store/stored_blocks.hpp"
#include "support/files.hpp"

namespace torsamp::store {

struct Writer::File {
  std::filesystem::path path, temporary;
  sampling::Layout layout;
  std::optional<h5::Node> root;
  std::size_t replicas = 0;

  ~File() {
    root.reset();
    unlink(temporary.c_str());
  }

  void write(const std::function<void()>& action) const {
    try {
      const h5::Guard guard;
      action();
    } catch (const h5::Error& error) {
      support::fail_to_write(path, error.system_error);
    }
  }

  // The disk can then work while the next replica is copied, and pages that are on it are used
  // again, rather than gigabytes of new ones. These are only hints, so they may fail.
  void start_writing_back() const {
    const int descriptor = open(temporary.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return;
    sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
    posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED);
    close(descriptor);
  }

  void finish() {
    write([&] { root->close(); });
    support::sync(temporary);
  }

  void move_into_place() const {
    if (std::rename(temporary.c_str(), path.c_str()) != 0) support::fail_to_write(path, errno);
    support::sync(path.parent_path());
  }
};

Writer::Writer(const std::filesystem::path& path, const sampling::Description& description,
               const std::vector<Plan>& plans, const std::filesystem::path& scratch)
    : file_(new File{path, support::temporary_for(path, scratch), description.layout}) {
  file_->write([&] {
    const h5::Node& root = file_->root.emplace(h5::Node::create(file_->temporary));
    write_description(root, description);
    write_plans(root, plans);
    root.add_group("replicas");
  });
}

Writer::~Writer() = default;

void Writer::add(const ReplicaHeader& header, const std::vector<sampling::Block>& blocks,
                 const Arrays& state) {
  add(
      header, blocks.size(), [&](std::size_t k) { return blocks[k]; }, state);
}

void Writer::add(const ReplicaHeader& header, std::size_t blocks,
                 const std::function<sampling::Block(std::size_t)>& block, const Arrays& state) {
  file_->write([&] {
    const h5::Node group = file_->root->add_group("replicas/" + group_name(header.id));
    write_header(group, header);
    write_blocks(group, file_->layout, blocks, block);
    write_state(group, state, file_->layout.grid.dimensions);
  });
  constexpr std::size_t replicas_per_write_back = 16;
  if (++file_->replicas % replicas_per_write_back == 0) file_->start_writing_back();
}

void Writer::commit() {
  file_->finish();
  file_->move_into_place();
}

bool Writer::commit_if_new() {
  file_->finish();
  if (link(file_->temporary.c_str(), file_->path.c_str()) == 0) {
    support::sync(file_->path.parent_path());
    return true;
  }
  if (errno == EEXIST || exists(file_->path)) return false;
  file_->move_into_place();  // a file system without hard links
  return true;
}

}  // namespace torsamp::store
