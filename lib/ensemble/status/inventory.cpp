#include "ensemble/status/inventory.hpp"

#include <sys/stat.h>

#include <cerrno>
#include <numeric>

#include "store/reader.hpp"
#include "support/files.hpp"

namespace torsamp::ensemble {
namespace {

namespace fs = std::filesystem;

std::optional<std::pair<std::uint64_t, std::int64_t>> stamp_of(const fs::path& path) {
  struct stat file {};
  bool present = false;
  support::retry_transient([&] {
    present = stat(path.c_str(), &file) == 0;
    if (!present && errno != ENOENT) support::fail_to_read(path, errno);
  });
  if (!present) return std::nullopt;
  return std::pair(file.st_ino, file.st_mtim.tv_sec * 1'000'000'000 + file.st_mtim.tv_nsec);
}

}  // namespace

Inventory::Inventory(fs::path source, sampling::Description description, std::int64_t final_samples)
    : directory_(std::move(source)),
      single_file_(support::is_present(directory_.root()) &&
                   !support::is_folder(directory_.root())),
      description_(std::move(description)),
      final_samples_(final_samples),
      running_error_(description_) {}

fs::path Inventory::path_of(std::int64_t index) const {
  return single_file_ ? directory_.root() : directory_.replica_file(index);
}

std::vector<std::int64_t> Inventory::indices_in(Range range) const {
  if (single_file_) return {0};
  std::vector<std::int64_t> indices;
  if (range.is_bounded()) {
    indices.resize(range.size());
    std::iota(indices.begin(), indices.end(), range.first);
    return indices;
  }
  for (const fs::path& path : directory_.files()) {
    const std::int64_t index = std::strtoll(path.stem().c_str(), nullptr, 10);
    if (path == directory_.replica_file(index)) indices.push_back(index);
  }
  return indices;
}

void Inventory::scan(Range range, const GoOn& go_on) {
  for (const std::int64_t index : indices_in(range)) {
    if (!go_on()) return;
    const auto known = files_.find(index);
    if ((known != files_.end() && known->second.final) || is_recorded(index)) continue;
    if (known == files_.end() && take_summary(index)) continue;
    const auto stamp = stamp_of(path_of(index));
    if (!stamp) continue;
    File& file = files_[index];
    if (std::exchange(file.stamp, *stamp) == *stamp) continue;
    file.header_known = false;
    if (!std::exchange(file.queued, true)) unread_.push_back(index);
  }
}

bool Inventory::take_summary(std::int64_t index) {
  const auto offer = offered_.extract(index);
  if (!offer) return false;
  const auto& [header, numbers] = offer.mapped();
  const std::lock_guard lock(mutex_);
  if (recorded_.contains(index) || !running_error_.restore(slot(header.id), numbers)) return false;
  learn(header);
  error_is_current_ = false;
  files_[index].final = true;
  return true;
}

Summaries Inventory::summaries() {
  Summaries found = offered_;
  const std::lock_guard lock(mutex_);
  for (const auto& [id, header] : headers_) {
    const auto file = files_.find(id.index);
    const bool read =
        recorded_.contains(id.index) || (file != files_.end() && !file->second.queued);
    if (!read || header.samples < final_samples_) continue;
    // There are no numbers for a replica that blew up or is damaged.
    auto numbers = running_error_.summary(slot(id));
    if (!numbers.empty()) found[id.index] = {header, std::move(numbers)};
  }
  return found;
}

void Inventory::read_headers(Range range, const GoOn& go_on) {
  for (auto item = files_.lower_bound(range.first);
       item != files_.end() && item->first <= range.last; ++item) {
    if (!item->second.header_known && go_on()) read(item->first, false);
  }
}

// A file that is unavailable goes to the back of the queue, so that it cannot block the others.
void Inventory::read_samples(const GoOn& go_on) {
  while (!unread_.empty() && go_on()) {
    const std::int64_t index = unread_.front();
    unread_.pop_front();
    unread_.push_back(index);
    read(index, true);
    unread_.pop_back();
    files_[index].queued = false;
  }
}

void Inventory::read(std::int64_t index, bool with_samples) {
  File& file = files_[index];
  try {
    if (!is_recorded(index)) store::retrying([&] { read_once(index, with_samples); });
  } catch (const store::Unreadable& error) {
    if (single_file_) throw;
    file.samples_read = 0;
    file.final = false;
    const std::lock_guard lock(mutex_);
    if (!recorded_.contains(index)) learn_damage(index, error.what());
  }
  file.header_known = true;
}

void Inventory::read_once(std::int64_t index, bool with_samples) {
  File& file = files_[index];
  const store::Reader reader(path_of(index),
                             in_memory_ ? store::Reader::in_memory : store::Reader::from_disk);
  if (!differences(reader.description(), description_).empty()) {
    throw store::Unreadable(reader.path().string() + " belongs to another study");
  }
  const auto unless_recorded = [&](const auto&... news) {
    const std::lock_guard lock(mutex_);
    if (recorded_.contains(index)) return;
    damage_.erase(index);
    learn(news...);
  };
  for (const store::ReplicaHeader& header : reader.headers()) {
    unless_recorded(header);
    file.final = header.samples >= final_samples_;
    if (!with_samples || !header.failure.empty()) continue;
    // The first reading takes in the whole file, so that damage anywhere in it comes to light.
    if (file.samples_read == 0) reader.state(header.id);
    const std::size_t known =
        reader.blocks_before(header.id, std::min(file.samples_read, header.samples));
    const std::size_t all = reader.blocks_before(header.id, header.samples);
    for (std::size_t k = known == 0 ? 0 : known - 1; k < all; ++k) {
      unless_recorded(header.id, reader.block(header.id, k));
    }
    if (!single_file_) file.samples_read = header.samples;
  }
}

void Inventory::learn(const store::ReplicaHeader& header) {
  headers_[header.id] = header;
  if (header.failure.empty()) return;
  running_error_.forget(slot(header.id));
  error_is_current_ = false;
}

void Inventory::learn(const sampling::ReplicaId& id, const sampling::Block& block) {
  running_error_.update(slot(id), block);
  error_is_current_ = false;
}

void Inventory::learn_damage(std::int64_t index, const std::string& damage) {
  damage_[index] = damage;
  for (const auto& [id, its_slot] : slots_) {
    if (id.index == index) running_error_.forget(its_slot);
  }
  error_is_current_ = false;
}

std::int64_t Inventory::slot(const sampling::ReplicaId& id) {
  return slots_.try_emplace(id, slots_.size()).first->second;
}

bool Inventory::is_recorded(std::int64_t index) const {
  const std::lock_guard lock(mutex_);
  return recorded_.contains(index);
}

void Inventory::record(const store::ReplicaHeader& header) {
  const std::lock_guard lock(mutex_);
  recorded_.insert(header.id.index);
  learn(header);
}

void Inventory::record(const sampling::ReplicaId& id, const sampling::Block& block) {
  const std::lock_guard lock(mutex_);
  recorded_.insert(id.index);
  learn(id, block);
}

void Inventory::record_damage(std::int64_t index, const std::string& damage) {
  const std::lock_guard lock(mutex_);
  recorded_.insert(index);
  learn_damage(index, damage);
}

std::map<sampling::ReplicaId, store::ReplicaHeader> Inventory::headers() const {
  const std::lock_guard lock(mutex_);
  return headers_;
}

std::map<std::int64_t, std::string> Inventory::damage() const {
  const std::lock_guard lock(mutex_);
  return damage_;
}

std::optional<statistics::PooledError> Inventory::error() const {
  const std::lock_guard lock(mutex_);
  if (!std::exchange(error_is_current_, true)) error_ = running_error_.estimate();
  return error_;
}

Inventory::Tally Inventory::tally(const Job& job) const {
  const std::lock_guard lock(mutex_);
  Tally sum;
  for (const auto& [id, header] : headers_) {
    if (id.seed != job.plan.seed || !job.range.contains(id.index)) continue;
    sum.replicas_done += header.samples >= job.plan.samples ? 1 : 0;
    sum.steps_done += static_cast<double>(job.needs_work(header) ? header.steps : job.plan.steps);
  }
  return sum;
}

std::vector<std::int64_t> Inventory::work_left(const Job& job, Range range) const {
  const std::lock_guard lock(mutex_);
  std::vector<std::int64_t> left;
  for (std::int64_t index = range.first; index <= range.last; ++index) {
    if (damage_.contains(index)) continue;
    const auto found = headers_.find({job.plan.seed, index});
    if (found == headers_.end() || job.needs_work(found->second)) left.push_back(index);
  }
  return left;
}

}  // namespace torsamp::ensemble
