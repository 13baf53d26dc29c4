#include "trajectory/dump_columns.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {
namespace {

using List = DumpColumns::List;
using Names = std::vector<std::string>;
using support::refuse;

// In the order w, i, j, k. The numbered ones are a custom: LAMMPS writes what the user typed.
constexpr std::array quaternion_names{"quatw quati quatj quatk",
                                      "qw qi qj qk",
                                      "qw qx qy qz",
                                      "q[1] q[2] q[3] q[4]",
                                      "quat[1] quat[2] quat[3] quat[4]",
                                      "orient[4] orient[1] orient[2] orient[3]"};
constexpr std::array shape_names{"shapex shapey shapez", "shape[1] shape[2] shape[3]",
                                 "diameter[1] diameter[2] diameter[3]"};

class Header {
 public:
  Header(const Names& names, const std::string& place) : names_(names), place_(place) {}

  /// The positions of all these columns, or of none. Each may be the result of a compute.
  List find(std::string_view wanted) const {
    List found;
    for (const auto& name : support::split(wanted, " ")) {
      auto position = locate(name);
      if (position == names_.size()) position = locate("c_" + name);
      if (position == names_.size()) return {};
      found.push_back(position);
    }
    return found;
  }

  /// The first of the choices that is there.
  List find_any(const auto& choices) const {
    for (const char* choice : choices) {
      if (List found = find(choice); !found.empty()) return found;
    }
    return {};
  }

  List require(const Names& wanted, std::string_view option) const {
    List found;
    for (const auto& name : wanted) {
      found.push_back(locate(name));
      if (found.back() == names_.size()) {
        refuse("{}: {}: there is no column {}{}", place_, option, support::quote(name),
               support::suggestion(name, names_));
      }
    }
    return found;
  }

  std::string spell(const List& columns) const {
    Names chosen;
    for (const auto column : columns) chosen.push_back(names_[column]);
    return support::join(chosen, ",");
  }

 private:
  std::size_t locate(const std::string& name) const {
    const auto position = std::ranges::find(names_, name);
    if (position != names_.end() && std::find(position + 1, names_.end(), name) != names_.end()) {
      refuse("{}: there are two columns {}", place_, support::quote(name));
    }
    return position - names_.begin();
  }

  const Names& names_;
  const std::string& place_;
};

// A direction has two or three columns, and a quaternion four.
List find_orientation(const Header& header, const Options& options, const std::string& place) {
  if (!options.quaternion.empty()) return header.require(options.quaternion, "--quaternion");
  if (!options.direction.empty()) return header.require(options.direction, "--direction");
  std::vector<List> found;
  found.reserve(quaternion_names.size() + 1);
  for (const char* names : quaternion_names) found.push_back(header.find(names));
  if (!options.body_axis) found.push_back(header.find_any(std::array{"mux muy muz", "mux muy"}));
  std::erase(found, List{});
  if (found.size() == 1) return found[0];
  if (found.empty() && options.body_axis) {
    refuse(
        "{}: --body-axis needs a quaternion, and no columns are known to hold one; name them "
        "with --quaternion W,I,J,K",
        place);
  }
  if (found.empty()) {
    refuse(
        "{}: no columns are known to hold an orientation; name them with --quaternion W,I,J,K "
        "or --direction X,Y,Z, or dump mux muy muz or a compute of quatw quati quatj quatk",
        place);
  }
  Names choices;
  for (const List& columns : found) {
    choices.push_back((columns.size() == 4 ? "--quaternion " : "--direction ") +
                      header.spell(columns));
  }
  refuse("{}: there is more than one orientation; choose {}", place,
         support::join(choices, " or "));
}

List find_torque(const Header& header, const Options& options, const std::string& place) {
  if (options.ignore_torques) return {};
  if (options.torque.empty()) return header.find_any(std::array{"tqx tqy tqz", "tqz"});
  if (options.torque.size() != 1 && options.torque.size() != 3) {
    refuse("{}: --torque takes three columns of a dump, or in two dimensions one", place);
  }
  return header.require(options.torque, "--torque");
}

}  // namespace

DumpColumns::DumpColumns(const Names& names, const Options& options, const std::string& place) {
  const Header header(names, place);
  const List orientation = find_orientation(header, options, place);
  const std::string spelled = header.spell(orientation);
  if (orientation.size() == 4) {
    quaternion = orientation;
    const bool by_custom = options.quaternion.empty() && spelled.ends_with(']');
    contents.orientations =
        fmt::format("the quaternion w,i,j,k = {}{}", spelled,
                    by_custom ? " (the customary order; --quaternion gives another)" : "");
    if (!options.body_axis) {
      shape = header.find_any(shape_names);
      if (shape.empty()) {
        refuse(
            "{}: there are no shapes to tell which axis of a body is its orientation; give "
            "--body-axis x, y or z",
            place);
      }
      contents.axis_source = "the odd one of " + header.spell(shape);
    }
  } else {
    direction = orientation;
    contents.dipoles = header.find("mux") == List{direction[0]};
    contents.direction = spelled;
    contents.orientations = (contents.dipoles ? "the dipole " : "the direction ") + spelled;
  }

  torque = find_torque(header, options, place);
  contents.torque_components = static_cast<int>(torque.size());
  contents.torques =
      torque.empty() ? "add tqx tqy tqz to the dump's columns" : header.spell(torque);

  for (const char* name : {"type", "typelabel", "element"}) {
    for (const auto column : header.find(name)) types.push_back(column);
  }
  if (types.empty() && !options.types.empty()) refuse("{}: --types needs a column type", place);
  height = header.find_any(std::array{"z", "zu", "zs", "zsu"});

  for (const List* list : {&quaternion, &direction, &shape, &torque, &types}) {
    uses_last |= std::ranges::count(*list, names.size() - 1) > 0;
  }
}

}  // namespace torsamp::trajectory
