#include "campaign/sbatch_options.hpp"

#include <algorithm>
#include <array>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::campaign {
namespace {

// These options of sbatch take no value, or take one only within the same word.
constexpr std::string_view short_switches = "HhkOQsVvW";
constexpr std::array<std::string_view, 23> long_switches{
    "--contiguous",    "--exclusive",  "--get-user-env", "--help",       "--hold",
    "--ignore-pbs",    "--nice",       "--no-kill",      "--no-requeue", "--overcommit",
    "--oversubscribe", "--parsable",   "--propagate",    "--quiet",      "--reboot",
    "--requeue",       "--spread-job", "--test-only",    "--usage",      "--use-min-nodes",
    "--verbose",       "--version",    "--wait"};

// One option as it was typed: "--time=10" or "-t10" alone, or "--time" or "-t" and a value.
struct TypedOption {
  Words words;

  // sbatch takes any unambiguous start of a name, of which `shortest` is the shortest.
  bool is(char letter, std::string_view shortest, std::string_view whole) const {
    const std::string name = words[0].substr(0, words[0].find('='));
    return name[1] == letter || (name.starts_with(shortest) && whole.starts_with(name));
  }

  // Whether sbatch would take the next word for its value. Short switches may lead, as in -Ht.
  bool awaits_value() const {
    if (words.size() > 1) return false;
    const std::string& word = words[0];
    if (word[1] != '-') return word.find_first_not_of(short_switches, 1) == word.size() - 1;
    const auto is_meant = [&](std::string_view name) { return name.starts_with(word); };
    return word.find('=') == word.npos && std::ranges::none_of(long_switches, is_meant);
  }

  std::string value() const {
    if (words.size() > 1) return words[1];
    const std::string& word = words[0];
    const auto before = word[1] == '-' ? word.find('=') : 1;
    if (before >= word.size() - 1) support::refuse("sbatch's {} needs a value", word);
    return word.substr(before + 1);
  }
};

std::vector<TypedOption> group_options(const Words& words) {
  std::vector<TypedOption> options;
  for (const std::string& word : words) {
    const bool may_be_value = !options.empty() && options.back().awaits_value();
    if (word.find('\n') != word.npos) support::refuse("an option for sbatch holds a line break");
    if (word.size() > 1 && word[0] == '-' && word != "--") {
      options.push_back({{word}});
    } else if (may_be_value && word != "--") {
      options.back().words.push_back(word);
    } else {  // sbatch would take it for the script
      support::refuse("{} behind -- is not an option for sbatch", support::quote(word));
    }
  }
  return options;
}

// The merge has one rank, and so cannot have several nodes.
bool is_for_array_alone(const TypedOption& option) {
  if (option.is('w', "--nodel", "--nodelist")) {
    return option.value().find_first_of(",[") != std::string::npos;
  }
  return option.is('N', "--nodes", "--nodes") || option.is('H', "--ho", "--hold") ||
         option.words[0].starts_with("--ntasks-per-");
}

// The form is a list of FIRST[-LAST[:STEP]], followed by %THROTTLE. Either part may be missing.
void read_array(const std::string& text, std::int64_t tasks, SbatchOptions& options) {
  const auto number = [](const std::string& piece, std::int64_t least) {
    return support::parse_integer(piece, "--array", least, support::max_replicas);
  };
  const auto percent = text.find('%');
  if (percent != text.npos) options.throttle = number(text.substr(percent + 1), 1);
  if (percent == 0) return;
  options.only_tasks.emplace();
  for (const std::string& item : support::split(text.substr(0, percent), ",")) {
    const auto colon = item.find(':');
    const auto ends = support::split(item.substr(0, colon), "-");
    const auto first = number(ends.front(), 0), last = number(ends.back(), 0);
    const auto step = colon == item.npos ? 1 : number(item.substr(colon + 1), 1);
    if (ends.size() > 2 || first > last || last >= tasks) {
      support::refuse("--array: {} is not within 0-{}, the tasks that --tasks {} makes",
                      support::quote(item), tasks - 1, tasks);
    }
    for (auto task = first; task <= last; task += step) options.only_tasks->insert(task);
  }
}

}  // namespace

SbatchOptions read_sbatch_options(const Words& words, std::int64_t tasks) {
  SbatchOptions options{.clusters = variable("SLURM_CLUSTERS")};
  if (options.clusters.empty()) options.clusters = variable("SBATCH_CLUSTERS");
  for (const TypedOption& option : group_options(words)) {
    const auto add_to = [&](Words& list) {
      list.insert(list.end(), option.words.begin(), option.words.end());
    };
    if (option.is('a', "--ar", "--array")) {
      read_array(option.value(), tasks, options);
    } else if (option.is('d', "--dep", "--dependency")) {
      options.dependency = option.value();
    } else if (option.is('M', "--cluster", "--clusters")) {
      options.clusters = option.value();
    } else {
      add_to(options.for_array);
      if (!is_for_array_alone(option)) add_to(options.for_merge);
    }
  }
  return options;
}

std::string format_tasks(const Tasks& tasks) {
  std::string text = support::format_ranges({tasks.begin(), tasks.end()});
  std::erase(text, ' ');
  return text;
}

}  // namespace torsamp::campaign
