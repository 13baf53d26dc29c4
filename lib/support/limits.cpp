#include "support/limits.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <limits>
#include <string>
#include <thread>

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

// SLURM caps a job through its control group, or through one further up. `limit` is given each
// group's folder, and whether that is of version 2, in which all controllers share one tree.
double least_over_control_groups(
    const std::string& controller,
    const std::function<double(const std::filesystem::path&, bool)>& limit) {
  double least = unlimited;
  std::ifstream lines("/proc/self/cgroup");
  for (std::string line; std::getline(lines, line);) {
    const auto fields = split(line, ":");
    if (fields.size() != 3) continue;
    if (!fields[1].empty() && std::ranges::count(split(fields[1], ","), controller) == 0) continue;
    const auto root = std::filesystem::path("/sys/fs/cgroup") / fields[1];
    for (auto group = std::filesystem::path(fields[2]).relative_path();;
         group = group.parent_path()) {
      least = std::min(least, limit(root / group, fields[1].empty()));
      if (group.empty()) break;
    }
  }
  return least;
}

double node_memory() {
  const auto limit = [](const std::filesystem::path& group, bool unified) {
    return first_number_in(group / (unified ? "memory.max" : "memory.limit_in_bytes"), unlimited);
  };
  return std::min(machine_memory(), least_over_control_groups("memory", limit));
}

double control_group_cores() {
  return least_over_control_groups("cpu", [](const std::filesystem::path& group, bool unified) {
    double quota = 0, period = 0;
    if (unified) {
      std::ifstream(group / "cpu.max") >> quota >> period;
    } else {
      quota = first_number_in(group / "cpu.cfs_quota_us", 0);
      period = first_number_in(group / "cpu.cfs_period_us", 0);
    }
    return quota > 0 && period > 0 ? std::ceil(quota / period) : unlimited;
  });
}

double slurm_cores() {
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    const char* value = std::getenv(name);
    if (const double cores = value != nullptr ? std::atof(value) : 0; cores >= 1) return cores;
  }
  return unlimited;
}

void require(double bytes, double available, std::string_view purpose) {
  if (bytes <= available) return;
  refuse("{} needs about {} of memory, but only {} can be had", purpose, format_bytes(bytes),
         format_bytes(available));
}

double address_space() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const double used = first_number_in("/proc/self/statm", 0) * sysconf(_SC_PAGESIZE);
  return std::max(0.0, static_cast<double>(limit.rlim_cur) - used);
}

}  // namespace

double available_memory() { return std::min(node_memory(), address_space()); }

void require_memory(double bytes, std::string_view purpose) {
  require(bytes, available_memory(), purpose);
}

void require_node_memory(double bytes, std::string_view purpose) {
  require(bytes, node_memory(), purpose);
}

int available_cores() {
  cpu_set_t mask{};
  const double allowed = sched_getaffinity(0, sizeof mask, &mask) == 0
                             ? CPU_COUNT(&mask)
                             : static_cast<int>(std::thread::hardware_concurrency());
  return std::max(1, static_cast<int>(std::min({allowed, slurm_cores(), control_group_cores()})));
}

}  // namespace torsamp::support
