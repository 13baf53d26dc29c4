#include "support/limits.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::support {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

double first_number_in(const std::filesystem::path& file, double otherwise) {
  double value = 0;
  return std::ifstream(file) >> value ? value : otherwise;
}

double machine_memory() {
  std::ifstream lines("/proc/meminfo");
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("MemAvailable:")) return 1024 * std::stod(line.substr(13));
  }
  return unlimited;
}

// SLURM caps a job through its control group, or through one further up.
double control_group_memory() {
  double least = unlimited;
  std::ifstream lines("/proc/self/cgroup");
  for (std::string line; std::getline(lines, line);) {
    const auto fields = split(line, ":");
    if (fields.size() != 3 || !(fields[1].empty() || fields[1] == "memory")) continue;
    const auto root = std::filesystem::path("/sys/fs/cgroup") / fields[1];
    const char* name = fields[1].empty() ? "memory.max" : "memory.limit_in_bytes";
    for (auto group = std::filesystem::path(fields[2]).relative_path();;
         group = group.parent_path()) {
      least = std::min(least, first_number_in(root / group / name, unlimited));
      if (group.empty()) break;
    }
  }
  return least;
}

double address_space() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const double used = first_number_in("/proc/self/statm", 0) * sysconf(_SC_PAGESIZE);
  return std::max(0.0, static_cast<double>(limit.rlim_cur) - used);
}

}  // namespace

double available_memory() {
  return std::min({machine_memory(), control_group_memory(), address_space()});
}

void require_memory(double bytes, std::string_view purpose) {
  if (const double available = available_memory(); bytes > available) {
    refuse("{} needs about {} of memory, but only {} can be had", purpose, format_bytes(bytes),
           format_bytes(available));
  }
}

}  // namespace torsamp::support
