#include "trajectory/formats/dump_columns.hpp"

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

DumpColumns::DumpColumns(const Names& names, const Request& request, const std::string& place) {
  const Options& options = request.options;
  const Header header(names, place);
  const auto read = [&](Property property, const List& columns) {
    for (const auto column : columns) numbers.emplace_back(property, column);
    uses_last |= std::ranges::count(columns, names.size() - 1) > 0;
  };
  const List orientation = find_orientation(header, options, place);
  const std::string spelled = header.spell(orientation);
  if (orientation.size() == 4) {
    read(Property::quaternion, orientation);
    const bool by_custom = options.quaternion.empty() && spelled.ends_with(']');
    contents.orientations =
        fmt::format("the quaternion w,i,j,k = {}{}", spelled,
                    by_custom ? " (the customary order; --quaternion gives another)" : "");
    if (!options.body_axis) {
      const List shape = header.find_any(shape_names);
      if (shape.empty()) {
        refuse(
            "{}: there are no shapes to tell which axis of a body is its orientation; give "
            "--body-axis x, y or z",
            place);
      }
      read(Property::size, shape);
      contents.shapes = header.spell(shape);
    }
  } else {
    read(Property::direction, orientation);
    if (orientation.size() == 2) read(Property::direction, {absent});
    contents.dipoles = header.find("mux") == List{orientation[0]};
    contents.direction = spelled;
    contents.orientations = (contents.dipoles ? "the dipole " : "the direction ") + spelled;
  }

  const List torque = find_torque(header, options, place);
  read(Property::torque, torque.size() == 1 ? List{absent, absent, torque[0]} : torque);
  contents.torque_components = static_cast<int>(torque.size());
  contents.torques =
      torque.empty() ? "add tqx tqy tqz to the dump's columns" : header.spell(torque);

  for (const char* name : {"type", "typelabel", "element"}) {
    for (const auto column : header.find(name)) types.push_back(column);
  }
  if (types.empty() && !options.types.empty()) refuse("{}: --types needs a column type", place);
  uses_last |= std::ranges::count(types, names.size() - 1) > 0;
  if (request.inspecting) read(Property::id, header.find("id"));
  const List height = header.find_any(std::array{"z", "zu", "zs", "zsu"});
  if (request.inspecting && !height.empty()) {
    for (const auto column : {absent, absent, height[0]})
      numbers.emplace_back(Property::position, column);
  }
}

}  // namespace torsamp::trajectory
