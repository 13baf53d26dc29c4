#include "trajectory/formats/dump_header.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {
namespace {

constexpr std::int64_t highest_index = 999;     // of a column of an array
constexpr double unit_length_tolerance = 1e-4;  // of a quaternion's square, with six digits

}  // namespace

using List = DumpHeader::List;
using Names = DumpHeader::Names;
using support::refuse;

List DumpHeader::find(std::string_view wanted) const {
  List found;
  for (const auto& name : support::split(wanted, " ")) {
    auto position = locate(name);
    if (position == names_.size()) position = locate("c_" + name);
    if (position == names_.size())
      position = locate(fmt::format("{}.{}", name.substr(0, name.size() - 1), name.back()));
    if (position == names_.size()) return {};
    found.push_back(position);
  }
  return found;
}

List DumpHeader::require(const Names& wanted, std::string_view option,
                         const std::set<std::size_t>& counts, std::string_view form) const {
  List found;
  for (const auto& name : wanted) {
    const List columns = expand(name);
    if (columns.empty()) {
      refuse("{}: {}: there is no column {}{}", place_, option, support::quote(name),
             support::suggestion(name, names_));
    }
    found.insert(found.end(), columns.begin(), columns.end());
  }
  if (!counts.contains(found.size()) ||
      std::set(found.begin(), found.end()).size() < found.size()) {
    refuse("{}: {} takes {}, all different, not {}", place_, option, form,
           support::quote(spell(found)));
  }
  return found;
}

std::vector<List> DumpHeader::vectors_of_fixes() const {
  std::vector<List> found;
  for (const std::string& name : names_) {
    if (!name.starts_with("f_") || !name.ends_with("[1]")) continue;
    List columns = expand(name.substr(0, name.size() - 2) + "*]");
    if (columns.size() == 3) found.push_back(std::move(columns));
  }
  return found;
}

std::string DumpHeader::advise(const std::vector<double>& first_line) const {
  for (std::size_t k = 0; k + 4 <= std::min(first_line.size(), names_.size()); ++k) {
    const double square =
        std::inner_product(&first_line[k], &first_line[k] + 4, &first_line[k], 0.0);
    if (!names_[k].ends_with(']') || !(std::abs(square - 1) < unit_length_tolerance)) continue;
    const bool has_more = k + 7 <= names_.size();
    return fmt::format(
        ". Four columns have unit length: if they are quatw quati quatj quatk{}, give "
        "--quaternion {}{}",
        has_more ? ", and the next three tqx tqy tqz" : "",
        support::quote(spell({k, k + 1, k + 2, k + 3})),
        has_more ? " --torque " + support::quote(spell({k + 4, k + 5, k + 6})) : "");
  }
  return "";
}

Names DumpHeader::named(const List& columns) const {
  Names chosen;
  for (const auto column : columns) chosen.push_back(names_[column]);
  return chosen;
}

std::string DumpHeader::spell(const List& columns) const {
  return support::join(named(columns), ",");
}

// As in LAMMPS, name[*] is every column of an array, and name[2*5], name[2*] and name[*5] some.
List DumpHeader::expand(const std::string& name) const {
  if (const auto position = locate(name); position < names_.size()) return {position};
  const auto open = name.rfind('[');
  if (open == name.npos || !name.ends_with(']')) return {};
  const auto ends = support::split(name.substr(open + 1, name.size() - open - 2), "*");
  if (ends.size() != 2) return {};
  const auto index = [&](const std::string& text, std::int64_t otherwise) {
    return text.empty() ? otherwise : support::parse_integer(text, name, 1, highest_index);
  };
  List found;
  for (auto k = index(ends[0], 1), last = index(ends[1], highest_index); k <= last; ++k) {
    const auto position = locate(fmt::format("{}[{}]", name.substr(0, open), k));
    if (position < names_.size()) found.push_back(position);
  }
  return found;
}

std::size_t DumpHeader::locate(const std::string& name) const {
  const auto position = std::ranges::find(names_, name);
  if (position != names_.end() && std::find(position + 1, names_.end(), name) != names_.end()) {
    refuse("{}: there are two columns {}", place_, support::quote(name));
  }
  return position - names_.begin();
}

}  // namespace torsamp::trajectory
