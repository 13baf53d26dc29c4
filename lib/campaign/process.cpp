#include "campaign/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::campaign {
namespace {

// Reads both pipes at once, since a program blocks when either is full. It closes them.
std::array<std::string, 2> read_to_end(int first, int second) {
  std::array<pollfd, 2> pipes{{{first, POLLIN, 0}, {second, POLLIN, 0}}};
  std::array<std::string, 2> texts;
  std::array<char, 4096> buffer{};
  while (pipes[0].fd >= 0 || pipes[1].fd >= 0) {
    if (poll(pipes.data(), pipes.size(), -1) < 0) continue;
    for (std::size_t k = 0; k < pipes.size(); ++k) {
      if (pipes[k].revents == 0) continue;
      const ssize_t count = read(pipes[k].fd, buffer.data(), buffer.size());
      if (count > 0) {
        texts[k].append(buffer.data(), count);
      } else if (count == 0 || errno != EINTR) {
        close(std::exchange(pipes[k].fd, -1));
      }
    }
  }
  return texts;
}

Words lines_of(const std::string& text) {
  Words lines = support::split(text, "\n");
  std::erase(lines, "");
  return lines;
}

}  // namespace

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::optional<std::filesystem::path> find_program(const std::string& name) {
  const bool is_path = name.find('/') != name.npos;
  for (const std::string& folder : is_path ? Words{""} : support::split(variable("PATH"), ":")) {
    const auto path = std::filesystem::path(folder) / name;
    if (access(path.c_str(), X_OK) == 0 && !is_directory(path)) return absolute(path);
  }
  return std::nullopt;
}

Finished run_program(Words command, const std::function<bool(std::string_view)>& hidden) {
  std::vector<char*> arguments, environment;
  for (std::string& word : command) arguments.push_back(word.data());
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!hidden({*entry, std::strcspn(*entry, "=")})) environment.push_back(*entry);
  }
  arguments.push_back(nullptr);
  environment.push_back(nullptr);

  std::array<int, 2> output{}, errors{};
  if (pipe2(output.data(), O_CLOEXEC) != 0 || pipe2(errors.data(), O_CLOEXEC) != 0) {
    support::fail("cannot run {}: {}", command[0], std::strerror(errno));
  }
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&streams, output[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, errors[1], STDERR_FILENO);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &streams, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&streams);
  close(output[1]);
  close(errors[1]);
  const auto texts = read_to_end(output[0], errors[0]);
  if (error != 0) support::fail("cannot run {}: {}", command[0], std::strerror(error));

  int status = 0;
  return {waitpid(child, &status, 0) == child && status == 0, lines_of(texts[0]),
          lines_of(texts[1])};
}

}  // namespace torsamp::campaign
