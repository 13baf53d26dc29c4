#include "trajectory/files/grouping.hpp"

#include <algorithm>
#include <charconv>
#include <functional>
#include <map>
#include <set>
#include <unordered_set>
#include <utility>

#include "support/error.hpp"
#include "trajectory/formats/format.hpp"

namespace torsamp::trajectory {
namespace {

// A trajectory in the making. The name is split at its numbers: text, number, text, ... text.
struct Group {
  Trajectory files;
  std::vector<std::string> name;
  std::optional<std::int64_t> step;  // of the first frame, if there is one
  std::size_t given = 0;             // position on the command line
  std::int64_t number = 0;           // the one in the name that is being tried
};

using Groups = std::vector<Group>;

std::vector<std::string> split_at_numbers(const std::filesystem::path& path) {
  std::vector<std::string> pieces{path.parent_path().string() + "/"};
  for (const char letter : (path.extension() == ".gz" ? path.stem() : path.filename()).string()) {
    const bool digit = letter >= '0' && letter <= '9';
    if (digit != (pieces.size() % 2 == 0)) pieces.emplace_back();
    pieces.back() += letter;
  }
  if (pieces.size() % 2 == 0) pieces.emplace_back();
  return pieces;
}

// Offers `join` each set of groups whose names differ in one number alone, in that number's order.
// It returns whether it has put them all into the first.
void join_numbered(Groups& groups, const std::function<bool(Groups&)>& join) {
  std::size_t longest = 0;
  for (const Group& group : groups) longest = std::max(longest, group.name.size());
  for (std::size_t place = 1; place < longest; place += 2) {
    std::map<std::vector<std::string>, Groups> families;
    Groups result;
    for (Group& group : groups) {
      if (place >= group.name.size() || group.name[place].empty()) {
        result.push_back(std::move(group));
        continue;
      }
      auto pattern = group.name;
      const std::string digits = std::exchange(pattern[place], "");
      group.number = -1;
      std::from_chars(digits.data(), digits.data() + digits.size(), group.number);
      families[pattern].push_back(std::move(group));
    }
    for (auto& [pattern, family] : families) {
      std::ranges::stable_sort(family, {}, &Group::number);
      if (family.size() > 1 && join(family)) {
        family.resize(1);
        family[0].name = pattern;
      }
      std::ranges::move(family, std::back_inserter(result));
    }
    groups = std::move(result);
  }
  std::ranges::sort(groups, {}, &Group::given);
}

void join_in_time(Groups& groups) {
  for (std::size_t k = 1; k < groups.size(); ++k) {
    std::ranges::move(groups[k].files, std::back_inserter(groups[0].files));
  }
  groups.resize(1);
}

// LAMMPS puts the step in place of a * in the name.
bool join_steps(Groups& family) {
  const auto named_by_step = [](const Group& group) {
    return group.step.value_or(group.number) == group.number;
  };
  if (!std::ranges::all_of(family, named_by_step)) return false;
  join_in_time(family);
  return true;
}

void join_side_by_side(Groups& groups, Notes& notes) {
  Trajectory& joined = groups[0].files;
  for (std::size_t k = 1; k < groups.size(); ++k) {
    const Trajectory& other = groups[k].files;
    if (other.size() != joined.size()) {
      notes.note(name_of(other) + ": the last steps lack some processors' files, and were dropped");
      joined.resize(std::min(joined.size(), other.size()));
    }
    for (std::size_t s = 0; s < joined.size(); ++s) {
      joined[s].insert(joined[s].end(), other[s].begin(), other[s].end());
    }
  }
  groups.resize(1);
}

// LAMMPS puts the processor's number, from 0, in place of a % in the name.
bool join_processors(Groups& family, const Options& options, Notes& notes) {
  const auto in_step = [&](const Group& group) { return group.step == family[0].step; };
  if (!family[0].step || !std::ranges::all_of(family, in_step)) return false;
  Options every_type = options;
  every_type.types.clear();
  std::unordered_set<double> seen;
  for (const Group& group : family) {
    RawFrame frame;
    open_reader(group.files[0][0], {every_type, notes, true})->next(frame);
    const auto& ids = frame[Property::id];
    if (ids.size() < frame.size()) {
      if (options.join || family[0].number != 0) return false;
      support::refuse(
          "{} and {} have no atom ids to tell whether they are one run's processors "
          "(--join processors) or independent runs (--join none)",
          name_of(family[0].files), name_of(family[1].files));
    }
    if (std::ranges::any_of(ids, [&](auto id) { return seen.contains(id); })) return false;
    seen.insert(ids.begin(), ids.end());
  }
  if (seen.empty()) return false;
  join_side_by_side(family, notes);
  return true;
}

void join_restarts(Groups& groups) {
  std::set<std::optional<std::int64_t>> starts;
  for (const Group& group : groups) starts.insert(group.step);
  if (starts.size() != groups.size() && starts.size() != 1) {
    support::refuse(
        "--join time: some of the files begin at the same step, so they are not one "
        "run; import each run by itself, then merge the results");
  }
  std::ranges::stable_sort(groups, {}, &Group::step);
  join_in_time(groups);
}

// A run's parts would pass for independent replicas, and their boundary frames count twice.
void check_for_restarts(const Groups& groups, Notes& notes) {
  std::map<std::vector<std::string>, const Group*> families;
  for (const Group& group : groups) {
    if (!group.step) continue;
    auto pattern = group.name;
    for (std::size_t place = 1; place < pattern.size(); place += 2) pattern[place].clear();
    const Group& sibling = *families.try_emplace(pattern, &group).first->second;
    if (sibling.step != group.step) {
      support::refuse(
          "{} and {} begin at different steps; say whether they are parts of one run "
          "(--join time) or independent runs (--join none)",
          name_of(sibling.files), name_of(group.files));
    }
    if (group.step != groups[0].step) {
      notes.warn(
          "the trajectories begin at different steps, and count as independent runs; if "
          "they are parts of one, give --join time");
    }
  }
}

}  // namespace

std::string name_of(const Trajectory& trajectory) {
  const std::string first = trajectory.front().front(), last = trajectory.back().back();
  return first == last ? first : first + " to " + last;
}

std::vector<Trajectory> group_files(const std::vector<std::filesystem::path>& files,
                                    const Options& options, Notes& notes) {
  Groups groups;
  std::set<std::filesystem::path> given;
  for (const auto& file : files) {
    const auto plain = file.lexically_normal();
    if (!given.insert(plain).second) {
      notes.note(file.string() + " is given twice, and counts once");
      continue;
    }
    groups.push_back({{{file}},
                      split_at_numbers(plain),
                      open_reader(file, {options, notes})->first_step(),
                      groups.size()});
  }
  join_numbered(groups, join_steps);
  if (options.join == Join::processors) {
    join_side_by_side(groups, notes);
  } else if (options.join != Join::none) {
    join_numbered(groups, [&](Groups& family) { return join_processors(family, options, notes); });
  }
  if (options.join == Join::time) join_restarts(groups);
  if (!options.join) check_for_restarts(groups, notes);

  std::vector<Trajectory> trajectories;
  for (Group& group : groups) {
    const Trajectory& joined = trajectories.emplace_back(std::move(group.files));
    if (joined.size() > 1) {
      notes.note(fmt::format("{}: one run, in {} parts in order of their steps", name_of(joined),
                             joined.size()));
    }
    if (joined[0].size() > 1) {
      notes.note(fmt::format("{}: one run, whose atoms are spread over {} files", name_of(joined),
                             joined[0].size()));
    }
  }
  return trajectories;
}

}  // namespace torsamp::trajectory
