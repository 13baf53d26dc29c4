#include <algorithm>
#include <csignal>
#include <new>

#include "cli/command.hpp"
#include "ensemble/signals.hpp"
#include "store/hdf5.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace torsamp::cli {
namespace {

std::string overview() {
  std::string text =
      "Usage: torsamp COMMAND [ARGUMENT]...\n\n"
      "Orientational distribution functions from torque sampling.\n\nCommands:\n";
  for (const Command& command : commands()) {
    text += fmt::format("  {:<10}{}\n", command.name, command.summary);
  }
  return text +
         "\n`torsamp COMMAND --help` has a command's options; `torsamp --version` the version.\n"
         "Exit status: 0 done, 1 failed, 2 bad input, 75 stopped early with everything saved.\n\n"
         "Example:\n  torsamp template > study.ini\n  torsamp run study.ini -o run\n"
         "  torsamp error run\n";
}

const Command& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  support::refuse("there is no command {}{}", support::quote(name),
                  support::suggestion(name, names));
}

bool asks_for_help(const std::string& word) { return word == "--help" || word == "-h"; }

int report(const std::exception& error, bool aloud = true) {
  const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  if (aloud) std::fprintf(stderr, "torsamp: error: %s\n", memory ? "out of memory" : error.what());
  return dynamic_cast<const support::InputError*>(&error) != nullptr ? exit_bad_input : exit_failed;
}

int execute(const Command& command, const std::vector<std::string>& words) {
  if (command.stoppable) ensemble::catch_stop_signals();  // before MPI, which is slow to start
  // A rank can join MPI only once, so a dry run leaves that to the real run that may follow.
  const bool dry = command.parallel && std::ranges::count(words, "--dry-run") > 0;
  if (dry && ensemble::launcher_rank() > 0) return exit_done;
  ensemble::World world(command.parallel && !dry);
  try {
    std::optional<Arguments> arguments;
    world.together([&] { arguments.emplace(command, words); });
    return command.run(*arguments, world);
  } catch (const std::exception& error) {
    if (world.size() > 1 && !world.failed_together()) world.abort(report(error));
    return report(error, world.rank() == 0);
  }
}

int dispatch(std::vector<std::string> words) {
  if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
  if (words.empty()) {
    fmt::print(stderr, "{}", overview());
    return exit_bad_input;
  }
  if (words[0] == "help" || asks_for_help(words[0])) {
    fmt::print("{}", overview());
  } else if (words[0] == "--version") {
    fmt::print("torsamp {}\n", support::program_version());
  } else if (std::ranges::any_of(words, asks_for_help)) {
    fmt::print("{}", help(find_command(words[0])));
  } else {
    return execute(find_command(words[0]), {words.begin() + 1, words.end()});
  }
  return exit_done;
}

}  // namespace
}  // namespace torsamp::cli

int main(int argc, char** argv) {
  torsamp::store::h5::skip_cleanup_at_exit();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails the write, like a full disk
  try {
    return torsamp::cli::dispatch({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    return torsamp::cli::report(error);
  }
}
