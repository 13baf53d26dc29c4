#include "ensemble/claims/task_board.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <fstream>
#include <iomanip>
#include <random>
#include <sstream>

#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::ensemble {
namespace {

namespace fs = std::filesystem;

// A task on another node that has been silent for a day is not merely suspended.
constexpr double seconds_until_gone = 24 * 3600;

std::string first_line(const fs::path& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

std::string this_machine() {
  std::error_code ignored;
  const std::string boot = first_line("/proc/sys/kernel/random/boot_id");
  return boot.empty() ? "" : boot + fs::read_symlink("/proc/self/ns/pid", ignored).string();
}

// Tells a process from a later one with the same number. 0 if it is gone, or a zombie.
std::int64_t start_of_process(std::int64_t pid) {
  const std::string line = first_line(fmt::format("/proc/{}/stat", pid));
  const auto fields = support::split(support::trim(line.substr(line.rfind(')') + 1)), " ");
  return fields.size() < 20 || fields[0] == "Z" ? 0 : std::stoll(fields[19]);
}

std::string label_of_process() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const char* array = std::getenv("SLURM_ARRAY_JOB_ID");
  const char* element = std::getenv("SLURM_ARRAY_TASK_ID");
  if (array != nullptr && element != nullptr) {
    return fmt::format("job {}_{} on {}", array, element, host.data());
  }
  const char* job = std::getenv("SLURM_JOB_ID");
  return job != nullptr ? fmt::format("job {} on {}", job, host.data())
                        : fmt::format("process {} on {}", getpid(), host.data());
}

double calendar_seconds() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

struct TaskFile {
  std::string text;
  double written_at = 0;  // on the file server's clock
};

// The time comes from the open file, as NFS may answer a question about a path from its cache.
std::optional<TaskFile> read_task_file(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0 && errno == ENOENT) return std::nullopt;
  if (descriptor < 0) support::fail_to_read(path, errno);
  TaskFile file;
  std::array<char, 4096> buffer{};
  ssize_t count = 0;
  while ((count = ::read(descriptor, buffer.data(), buffer.size())) > 0) {
    file.text.append(buffer.data(), count);
  }
  struct stat facts {};
  const int error = count < 0 || fstat(descriptor, &facts) != 0 ? errno : 0;
  close(descriptor);
  if (error != 0) support::fail_to_read(path, error);
  file.written_at = facts.st_mtim.tv_sec + 1e-9 * facts.st_mtim.tv_nsec;
  return file;
}

}  // namespace

Range range_of_task(const std::string& name) {
  std::istringstream text(name);
  Range range;
  char dash = 0;
  return text >> range.first >> dash >> range.last && dash == '-' ? range : Range{};
}

Task TaskBoard::this_process(Range range) {
  std::random_device random;
  return {fmt::format("{}-{}-{:08x}{:08x}", range.first, range.last, random(), random()),
          label_of_process(), this_machine(), getpid(), start_of_process(getpid())};
}

void TaskBoard::post(const Task& task) {
  std::ostringstream text;
  text << std::quoted(task.label) << '\n' << std::quoted(task.machine) << '\n';
  text << fmt::format("{} {} {} {}\n", task.pid, task.pid_start, task.beat, task.rate);
  for (const auto& [replica, steps] : task.steps) text << replica << ' ' << steps << '\n';
  if (task.delta) text << fmt::format("watches {}\n", *task.delta);
  const fs::path path = folder_ / task.name;
  support::retry_transient([&] { support::replace_text(path, text.str()); });
  // A delay here can only make the offset smaller, and so make others look more alive.
  if (struct stat facts{}; stat(path.c_str(), &facts) == 0) {
    clock_offset_ = facts.st_mtim.tv_sec + 1e-9 * facts.st_mtim.tv_nsec - calendar_seconds();
  }
}

void TaskBoard::remove(const std::string& name) const {
  std::error_code ignored;
  fs::remove(folder_ / name, ignored);
}

std::optional<Task> TaskBoard::read(const std::string& name) const {
  // The time is taken first, since this process may itself be suspended while it reads.
  const double now = calendar_seconds() + clock_offset_;
  std::optional<TaskFile> file;
  support::retry_transient([&] { file = read_task_file(folder_ / name); });
  if (!file) return std::nullopt;

  Task task{name};
  std::istringstream text(file->text);
  text >> std::quoted(task.label) >> std::quoted(task.machine) >> task.pid >> task.pid_start >>
      task.beat >> task.rate;
  // A file that makes no sense, as after a crash of its node, is judged by its age alone.
  const bool here = text && !task.machine.empty() && task.machine == this_machine();
  for (std::int64_t replica = 0, steps = 0; text >> replica >> steps;) task.steps[replica] = steps;
  text.clear();
  std::string word;
  if (double delta = 0; text >> word >> delta && word == "watches") task.delta = delta;

  task.silence = now - file->written_at;
  if (task.silence >= lease_seconds) task.life = Life::silent;
  if (here ? start_of_process(task.pid) != task.pid_start : task.silence > seconds_until_gone) {
    task.life = Life::gone;
  }
  return task;
}

std::vector<Task> TaskBoard::read_all(Range range) const {
  std::vector<Task> tasks;
  for (const fs::path& path : support::entries_of(folder_)) {
    const std::string name = path.filename();
    if (name.starts_with('.') || !range.contains(range_of_task(name).first)) continue;
    if (auto task = read(name)) tasks.push_back(std::move(*task));
  }
  std::ranges::sort(tasks, {}, &Task::label);
  return tasks;
}

}  // namespace torsamp::ensemble
