// A command is one file in commands/ that defines a Registration. Its declaration drives parsing,
// --help, the man page and bash completion.
#pragma once

#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "ensemble/world.hpp"

namespace torsamp::cli {

inline constexpr int exit_done = 0, exit_failed = 1, exit_bad_input = 2, exit_stopped = 75;

struct Option {
  std::string name;   // "bins", or "output,o" with a short form
  std::string value;  // its value's name in the help; empty for a switch
  std::string help;
  bool repeatable = false;
};

struct Command {
  std::string name;
  std::string summary;   // one line
  std::string operands;  // such as "STUDY CONFIG.csv" or "SOURCE..."; their count is checked
  std::string details;   // lines of at most 100 characters
  std::string example;
  std::vector<Option> options;
  std::string passes_on;    // the program that gets the words behind "--", if there is one
  bool study_keys = false;  // takes --SECTION.KEY=VALUE
  bool parallel = false;    // may run on MPI ranks
  bool stoppable = false;   // saves its work on SIGUSR1, SIGTERM or SIGINT
  int (*run)(const Arguments&, ensemble::World&) = nullptr;
};

struct Registration {
  explicit Registration(Command command);
};

/// Every command, by name.
const std::vector<Command>& commands();

std::string help(const Command& command);

/// Lines for standard error.
void note(const std::string& text);
void warn(const std::string& text);

}  // namespace torsamp::cli
