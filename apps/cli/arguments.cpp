#include "cli/arguments.hpp"

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "cli/command.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

namespace po = boost::program_options;
using support::refuse;

bool is_study_key(const std::string& word) {
  return word.starts_with("--") && word.find('.') < word.find('=');
}

// Boost knows only the options declared to it, and leaves the values of others behind as operands.
std::vector<std::string> join_study_keys(const std::vector<std::string>& words) {
  std::vector<std::string> joined;
  for (auto word = words.begin(); word != words.end(); ++word) {
    joined.push_back(*word);
    if (!is_study_key(*word)) continue;
    if (word->find('=') == std::string::npos && word + 1 != words.end())
      joined.back() += "=" + *++word;
    if (joined.back().ends_with('=')) joined.back() += ' ';  // an empty value unsets the key
  }
  return joined;
}

std::vector<po::option> parse(const Command& command, const std::vector<std::string>& words) {
  po::options_description known;
  for (const Option& option : command.options) {
    known.add_options()(option.name.c_str(), new po::untyped_value(option.value.empty()), "");
  }
  // No abbreviations: a script that relied on one would break when an option is added.
  const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  try {
    po::command_line_parser parser(join_study_keys(words));
    return parser.options(known).style(style).allow_unregistered().run().options;
  } catch (const po::error& error) {
    refuse("{}", error.what());
  }
}

[[noreturn]] void refuse_option(const Command& command, const std::string& word) {
  std::vector<std::string> names;
  for (const Option& option : command.options) {
    names.push_back("--" + support::split(option.name, ",")[0]);
  }
  const std::string name = support::split(word, "=")[0];
  std::string hint = support::suggestion(name, names);
  if (!command.passes_on.empty()) {
    hint = fmt::format("; those for {} go behind --{}", command.passes_on, hint);
  }
  refuse("{} has no option {}{}", command.name, support::quote(name), hint);
}

bool is_repeatable(const Command& command, const std::string& name) {
  return std::ranges::any_of(command.options, [&](const Option& option) {
    return option.repeatable && support::split(option.name, ",")[0] == name;
  });
}

void check_operands(const Command& command, std::size_t given) {
  auto names = support::split(command.operands, " ");
  std::erase(names, "");
  const auto optional = std::ranges::count(command.operands, '[');
  if (given + optional < names.size() ||
      (given > names.size() && !command.operands.ends_with("..."))) {
    refuse("{0} takes {1}; see `torsamp {0} --help`", command.name,
           names.empty() ? "no operands" : command.operands);
  }
}

}  // namespace

Arguments::Arguments(const Command& command, const std::vector<std::string>& words) {
  const auto end = command.passes_on.empty() ? words.end() : std::ranges::find(words, "--");
  if (end != words.end()) passed_on_.assign(end + 1, words.end());
  for (const po::option& option : parse(command, {words.begin(), end})) {
    const std::string value = option.value.empty() ? "" : option.value[0];
    if (option.position_key >= 0) {
      operands_.emplace_back(value);
    } else if (!option.unregistered) {
      if (has(option.string_key) && !is_repeatable(command, option.string_key)) {
        refuse("--{} is given twice", option.string_key);
      }
      values_[option.string_key].push_back(value);
    } else if (command.study_keys && is_study_key(option.original_tokens[0])) {
      if (option.value.empty()) refuse("--{} needs a value", option.string_key);
      overrides_.emplace_back(option.string_key, value);
    } else {
      refuse_option(command, option.original_tokens[0]);
    }
  }
  check_operands(command, operands_.size());
}

std::optional<std::string> Arguments::text(const std::string& option) const {
  if (!has(option)) return std::nullopt;
  return values_.at(option).back();
}

std::string Arguments::required(const std::string& option) const {
  if (text(option).value_or("").empty()) refuse("--{} is required", option);
  return values_.at(option).back();
}

std::optional<double> Arguments::positive(const std::string& option) const {
  if (!has(option)) return std::nullopt;
  const double value = support::parse_number(values_.at(option).back(), "--" + option);
  if (value <= 0) refuse("--{}: must be positive, not {}", option, value);
  return value;
}

std::optional<double> Arguments::duration(const std::string& option) const {
  if (!has(option)) return std::nullopt;
  return support::parse_duration(values_.at(option).back(), "--" + option);
}

std::optional<std::int64_t> Arguments::integer(const std::string& option, std::int64_t least,
                                               std::int64_t most) const {
  if (!has(option)) return std::nullopt;
  return support::parse_integer(values_.at(option).back(), "--" + option, least, most);
}

std::vector<std::string> Arguments::all(const std::string& option) const {
  if (!has(option)) return {};
  return values_.at(option);
}

std::vector<std::string> Arguments::list(const std::string& option) const {
  if (!has(option)) return {};
  return support::split(values_.at(option).back(), ",");
}

std::filesystem::path Arguments::new_output_file() const {
  std::filesystem::path path = required("output");
  if (is_directory(path)) refuse("--output: {} is a directory; name a file", path.string());
  if (exists(path) && !has("force")) {
    refuse("{} exists; choose another name, or replace it with --force", path.string());
  }
  if (path.has_parent_path() && !is_directory(path.parent_path())) {
    refuse("--output: there is no directory {}", path.parent_path().string());
  }
  return path;
}

}  // namespace torsamp::cli
