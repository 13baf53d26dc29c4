#include "ensemble/claims/claims.hpp"

#include <unistd.h>

#include <charconv>

#include "support/files.hpp"

namespace torsamp::ensemble {

namespace fs = std::filesystem;

Claims::Claims(const store::RunDirectory& directory, const TaskBoard& board, std::string owner)
    : root_(directory.claims()), board_(board), owner_(std::move(owner)) {}

fs::path Claims::folder(std::int64_t replica) const {
  return root_ / (replica == watch_duty ? "watch" : std::to_string(replica));
}

std::string Claims::owner_of(std::int64_t replica) const {
  const auto inside = support::entries_of(folder(replica));
  return inside.empty() ? "" : inside.front().filename().string();
}

std::optional<Task> Claims::holder(std::int64_t replica) const {
  const std::string owner = owner_of(replica);
  auto task = owner.empty() ? std::nullopt : board_.read(owner);
  return task && task->life == Life::alive ? task : std::nullopt;
}

bool Claims::take(std::int64_t replica) const {
  support::retry_transient([&] { move_in(replica); });
  return holds(replica);  // NFS may report a failure for a rename that it made
}

void Claims::move_in(std::int64_t replica) const {
  const std::string other = owner_of(replica);
  if (other == owner_) return;
  std::error_code error, ignored;
  if (other.empty()) {
    create_directories(staging(owner_) / owner_, error);
    if (!error) fs::rename(staging(owner_), folder(replica), error);
    remove_all(staging(owner_), ignored);
  } else {
    if (const auto task = board_.read(other); task && task->life == Life::alive) return;
    fs::rename(folder(replica) / other, scratch(replica), error);
    for (const fs::path& leftover : support::entries_of(scratch(replica))) {
      remove_all(leftover, ignored);
    }
  }
  const bool outrun = error == std::errc::directory_not_empty || error == std::errc::file_exists ||
                      error == std::errc::no_such_file_or_directory;
  if (error && !outrun) support::fail_to_write(folder(replica), error.value());
}

bool Claims::holds(std::int64_t replica) const { return support::is_present(scratch(replica)); }

void Claims::release(std::int64_t replica) const {
  std::error_code ignored;
  remove_all(scratch(replica), ignored);
  rmdir(folder(replica).c_str());  // fails, as it should, if another run has moved in
}

void Claims::sweep(Range range) const {
  auto tasks = board_.read_all(range);
  std::erase_if(tasks, [](const Task& task) { return task.life == Life::alive; });
  if (tasks.empty()) return;
  std::vector<std::int64_t> claimed{watch_duty};
  for (const fs::path& path : support::entries_of(root_)) {
    const std::string name = path.filename();
    std::int64_t replica = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data(), end, replica).ptr == end) claimed.push_back(replica);
  }
  for (const Task& task : tasks) {
    bool keeps_a_replica = false;
    for (const std::int64_t replica : claimed) {
      if (replica != watch_duty && !range_of_task(task.name).contains(replica)) continue;
      const std::string owner = owner_of(replica);
      if (owner.empty()) rmdir(folder(replica).c_str());  // a task died while it let go
      if (owner != task.name) continue;
      if (task.life == Life::silent && replica != watch_duty) {
        keeps_a_replica = true;
      } else if (take(replica)) {
        release(replica);
      }
    }
    if (keeps_a_replica) continue;
    std::error_code ignored;
    remove_all(staging(task.name), ignored);
    board_.remove(task.name);
  }
}

}  // namespace torsamp::ensemble
