#include "ensemble/ranks/launcher.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

namespace torsamp::ensemble {
namespace {

using Words = std::vector<std::string>;

// Those of Open MPI, of PMIx, of PMI (MPICH and `srun --mpi=pmi2`) and of Cray's PALS.
constexpr std::array rank_variables{"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PALS_RANKID"};

// Together these tell one launch from another.
constexpr std::array launch_variables{
    "OMPI_COMM_WORLD_SIZE", "PMIX_NAMESPACE", "PMIX_RANK", "PMI_RANK", "PMI_SIZE", "PMI_FD",
    "PALS_RANKID"};

std::optional<int> number_from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::optional(std::atoi(value)) : std::nullopt;
}

std::optional<int> rank_from_environment() {
  for (const char* name : rank_variables) {
    if (const auto rank = number_from_environment(name)) return rank;
  }
  return std::nullopt;
}

// A launcher that was started from another's shell leaves both sets of variables, so the largest
// size counts. PALS gives none.
bool is_the_only_rank() {
  int size = 0;
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    size = std::max(size, number_from_environment(name).value_or(0));
  }
  return size == 1 && !number_from_environment("PALS_RANKID");
}

// PMI talks through an open file, which a job that inherits the variables does not have.
bool has_lost_its_connection() {
  if (number_from_environment("OMPI_COMM_WORLD_RANK") || number_from_environment("PMIX_RANK")) {
    return false;
  }
  const auto descriptor = number_from_environment("PMI_FD");
  return descriptor && fcntl(*descriptor, F_GETFD) < 0;
}

Words words_of_process(int pid, const char* file) {
  std::ifstream text(fmt::format("/proc/{}/{}", pid, file));
  Words words;
  for (std::string word; std::getline(text, word, '\0');) words.push_back(word);
  return words;
}

int parent_of(int pid) {
  std::string line, state;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", pid)), line);
  int parent = 0;
  std::istringstream(line.substr(line.rfind(')') + 1)) >> state >> parent;
  return parent;
}

bool belongs_to_this_launch(int pid) {
  const Words environment = words_of_process(pid, "environ");
  return std::ranges::all_of(launch_variables, [&](const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ||
           std::ranges::count(environment, fmt::format("{}={}", name, value)) > 0;
  });
}

// A shell with neither a script nor -c takes its commands from a person, on one rank alone.
bool is_interactive_shell(const Words& command) {
  constexpr std::array shells{"sh", "bash", "dash", "zsh", "ksh", "csh", "tcsh", "fish"};
  if (command.empty()) return false;
  std::string name = std::filesystem::path(command[0]).filename();
  if (name.starts_with('-')) name.erase(0, 1);  // a login shell
  const auto gives_commands = [](const std::string& word) {
    return !word.starts_with('-') || (!word.starts_with("--") && word.find('c') != word.npos);
  };
  return std::ranges::count(shells, name) > 0 &&
         std::none_of(command.begin() + 1, command.end(), gives_commands);
}

// No launcher starts a batch script, so its variables are those of the shell that submitted it.
bool is_batch_script(const Words& command) {
  return std::ranges::any_of(command, [](const auto& w) { return w.ends_with("/slurm_script"); });
}

bool has_inherited_the_launch() {
  for (int pid = getppid(); pid > 1 && belongs_to_this_launch(pid); pid = parent_of(pid)) {
    const Words command = words_of_process(pid, "cmdline");
    if (is_interactive_shell(command) || is_batch_script(command)) return true;
  }
  return false;
}

}  // namespace

bool is_launched() {
  return rank_from_environment() && !is_the_only_rank() && !has_lost_its_connection() &&
         !has_inherited_the_launch();
}

int launcher_rank() { return is_launched() ? rank_from_environment().value_or(0) : 0; }

}  // namespace torsamp::ensemble
