#include "ensemble/claims/task_board.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <iomanip>
#include <random>
#include <sstream>

#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::ensemble {
namespace {

namespace fs = std::filesystem;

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

}  // namespace

Task TaskBoard::this_process() {
  std::random_device random;
  return {fmt::format("{:08x}{:08x}", random(), random()), label_of_process(), this_machine(),
          getpid(), start_of_process(getpid())};
}

void TaskBoard::post(Task& task) {
  std::ostringstream text;
  text << std::quoted(task.label) << '\n' << std::quoted(task.machine) << '\n';
  text << fmt::format("{} {} {} {}\n", task.pid, task.pid_start, ++task.beat, task.rate);
  for (const auto& [replica, steps] : task.steps) text << replica << ' ' << steps << '\n';
  support::replace_text(folder_ / task.name, text.str());
  std::error_code error;
  const auto written = last_write_time(folder_ / task.name, error);
  if (!error) clock_offset_ = written - fs::file_time_type::clock::now();
}

void TaskBoard::remove(const std::string& name) const {
  std::error_code ignored;
  fs::remove(folder_ / name, ignored);
}

std::optional<Task> TaskBoard::read(const std::string& name) const {
  Task task{name};
  std::ifstream text(folder_ / name);
  text >> std::quoted(task.label) >> std::quoted(task.machine) >> task.pid >> task.pid_start >>
      task.beat >> task.rate;
  std::error_code error;
  const auto written = last_write_time(folder_ / name, error);
  if (!text || error) return std::nullopt;
  for (std::int64_t replica = 0, steps = 0; text >> replica >> steps;) task.steps[replica] = steps;

  const std::chrono::duration<double> age =
      fs::file_time_type::clock::now() + clock_offset_ - written;
  const bool here = !task.machine.empty() && task.machine == this_machine();
  task.alive =
      age.count() < lease_seconds && (!here || start_of_process(task.pid) == task.pid_start);
  return task;
}

std::vector<Task> TaskBoard::read_all() const {
  std::vector<Task> tasks;
  std::error_code ignored;
  for (const fs::path& path : fs::directory_iterator(folder_, ignored)) {
    if (path.filename().string().starts_with('.')) continue;
    if (auto task = read(path.filename())) tasks.push_back(std::move(*task));
  }
  std::ranges::sort(tasks, {}, &Task::label);
  return tasks;
}

}  // namespace torsamp::ensemble
