#include "ensemble/claims/claims.hpp"

#include <unistd.h>

#include "support/files.hpp"

namespace torsamp::ensemble {
namespace {

std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder) {
  std::error_code ignored;
  return {std::filesystem::directory_iterator(folder, ignored), {}};
}

}  // namespace

namespace fs = std::filesystem;

Claims::Claims(const store::RunDirectory& directory, const TaskBoard& board, std::string owner)
    : root_(directory.claims()), board_(board), owner_(std::move(owner)) {}

fs::path Claims::folder(std::int64_t replica) const { return root_ / std::to_string(replica); }

std::string Claims::owner_of(std::int64_t replica) const {
  const auto inside = entries_of(folder(replica));
  return inside.empty() ? "" : inside.front().filename().string();
}

std::optional<Task> Claims::holder(std::int64_t replica) const {
  const std::string owner = owner_of(replica);
  auto task = owner.empty() ? std::nullopt : board_.read(owner);
  return task && task->alive ? task : std::nullopt;
}

bool Claims::take(std::int64_t replica) const {
  std::error_code error, ignored;
  if (const std::string other = owner_of(replica); other.empty()) {
    create_directories(staging(owner_) / owner_, error);
    if (!error) fs::rename(staging(owner_), folder(replica), error);
    remove_all(staging(owner_), ignored);
  } else {
    if (const auto task = board_.read(other); task && task->alive) return false;
    fs::rename(folder(replica) / other, scratch(replica), error);
    for (const fs::path& leftover : entries_of(scratch(replica))) remove_all(leftover, ignored);
  }
  const bool outrun = error == std::errc::directory_not_empty || error == std::errc::file_exists ||
                      error == std::errc::no_such_file_or_directory;
  if (error && !outrun) support::fail_to_write(folder(replica), error.value());
  return holds(replica);  // NFS may report a failure for a rename that it made
}

bool Claims::holds(std::int64_t replica) const {
  std::error_code ignored;
  return exists(scratch(replica), ignored);
}

void Claims::release(std::int64_t replica) const {
  std::error_code ignored;
  remove_all(scratch(replica), ignored);
  rmdir(folder(replica).c_str());  // fails, as it should, if another run has moved in
}

void Claims::sweep() const {
  bool found = false;
  for (const Task& task : board_.read_all()) {
    if (task.alive) continue;
    std::error_code ignored;
    remove_all(staging(task.name), ignored);
    board_.remove(task.name);
    found = true;
  }
  if (!found) return;
  for (const fs::path& path : entries_of(root_)) {
    const std::string name = path.filename();
    if (name.size() > 9 || name.find_first_not_of("0123456789") != name.npos) continue;
    if (const std::int64_t replica = std::stoll(name); take(replica)) release(replica);
  }
}

}  // namespace torsamp::ensemble
