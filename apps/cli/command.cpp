#include "cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace torsamp::cli {
namespace {

std::vector<Command>& registered() {
  static std::vector<Command> all;
  return all;
}

std::string option_line(const std::string& form, const std::string& help) {
  constexpr std::size_t indent = 28, width = 100;
  std::string text = fmt::format("  {:<{}}", form, indent - 3);
  std::size_t column = text.size();
  for (const auto& word : support::split(help, " ")) {
    if (column + 1 + word.size() > width) {
      text += "\n" + std::string(indent - 1, ' ');
      column = indent - 1;
    }
    text += " " + word;
    column += 1 + word.size();
  }
  return text + "\n";
}

}  // namespace

Registration::Registration(Command command) {
  auto& all = registered();
  const auto place = std::ranges::upper_bound(all, command.name, {}, &Command::name);
  all.insert(place, std::move(command));
}

const std::vector<Command>& commands() { return registered(); }

std::string help(const Command& command) {
  std::string text =
      fmt::format("Usage: torsamp {} {} [OPTION]...", command.name, command.operands);
  if (!command.passes_on.empty()) text += fmt::format(" [-- OPTION for {}...]", command.passes_on);
  text += fmt::format("\n\n{}.\n", command.summary);
  if (!command.details.empty()) text += command.details + "\n";
  text += "\nOptions:\n";
  for (const Option& option : command.options) {
    const auto names = support::split(option.name, ",");
    const std::string short_form = names.size() > 1 ? "-" + names[1] + ", " : "";
    text += option_line(fmt::format("{}--{} {}", short_form, names[0], option.value), option.help);
  }
  if (command.study_keys) {
    text +=
        option_line("--SECTION.KEY=VALUE", "override a study key; `torsamp template` lists them");
  }
  text += option_line("-h, --help", "show this help");
  return text + "\nExample:\n  " + command.example + "\n";
}

// Unlike fmt::print these do not throw: a log that is full or gone must not stop a run.
void note(const std::string& text) { std::fprintf(stderr, "note: %s\n", text.c_str()); }
void warn(const std::string& text) { std::fprintf(stderr, "warning: %s\n", text.c_str()); }

}  // namespace torsamp::cli
