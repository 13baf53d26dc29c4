#include "ensemble/status/inventory.hpp"

#include <sys/stat.h>

#include "ensemble/clock.hpp"
#include "store/reader.hpp"

namespace torsamp::ensemble {

namespace fs = std::filesystem;

Inventory::Inventory(fs::path source, sampling::Description description, Range range)
    : source_(std::move(source)),
      description_(std::move(description)),
      range_(range),
      error_(description_) {}

void Inventory::scan() {
  const store::RunDirectory directory(source_);
  const bool single = is_regular_file(source_);
  for (const fs::path& path : single ? std::vector{source_} : directory.files()) {
    const std::int64_t index = std::strtoll(path.stem().c_str(), nullptr, 10);
    const bool wanted = single || (path == directory.replica_file(index) &&
                                   range_.contains(index) && !recorded_.contains(index));
    struct stat file {};
    if (!wanted || stat(path.c_str(), &file) != 0) continue;
    const std::pair<std::uint64_t, std::int64_t> stamp{
        file.st_ino, file.st_mtim.tv_sec * 1'000'000'000 + file.st_mtim.tv_nsec};
    if (std::exchange(stamps_[path], stamp) == stamp) continue;
    unreadable_.erase(path);
    unread_.insert(path);
    read(path, false);
  }
}

void Inventory::read_samples(double seconds) {
  const double end = wall_seconds() + seconds;
  while (!unread_.empty() && wall_seconds() < end) {
    read(unread_.extract(unread_.begin()).value(), true);
  }
}

void Inventory::read(const fs::path& path, bool with_samples) try {
  const store::Reader file(path);
  if (!differences(file.description(), description_).empty()) {
    throw store::Unreadable(path.string() + " belongs to another study");
  }
  for (const store::ReplicaHeader& header : file.headers()) {
    if (recorded_.contains(header.id.index)) continue;
    learn(header);
    if (!with_samples || !header.failure.empty()) continue;
    file.state(header.id);  // so that damage anywhere in the file comes to light
    for (std::size_t k = 0; k < file.blocks_before(header.id, header.samples); ++k) {
      record(header.id, file.block(header.id, k));
    }
  }
} catch (const store::Unreadable& error) {
  unreadable_[path] = error.what();
}

void Inventory::learn(const store::ReplicaHeader& header) {
  headers_[header.id] = header;
  if (!header.failure.empty()) error_.forget(slot(header.id));
}

void Inventory::record(const store::ReplicaHeader& header) {
  recorded_.insert(header.id.index);
  learn(header);
}

void Inventory::record(const sampling::ReplicaId& id, const sampling::Block& block) {
  error_.update(slot(id), block);
}

std::int64_t Inventory::slot(const sampling::ReplicaId& id) {
  return slots_.try_emplace(id, slots_.size()).first->second;
}

std::vector<std::int64_t> Inventory::work_left(const Job& job) const {
  std::vector<std::int64_t> left;
  for (std::int64_t index = job.range.first; index <= job.range.last; ++index) {
    if (!unreadable_.empty() && unreadable_.contains(job.directory.replica_file(index))) continue;
    const auto found = headers_.find({job.plan.seed, index});
    if (found == headers_.end() || job.needs_work(found->second)) left.push_back(index);
  }
  return left;
}

}  // namespace torsamp::ensemble
