#include "trajectory/formats/dump_columns.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {
namespace {

using List = DumpColumns::List;
using Names = std::vector<std::string>;
using support::refuse;

// In the order w, i, j, k. The numbered ones are a custom: LAMMPS writes what the user typed.
// Those with capitals are OVITO's, which may also have a dot before the last letter.
constexpr std::array quaternion_names{"quatw quati quatj quatk",
                                      "qw qi qj qk",
                                      "qw qx qy qz",
                                      "q[1] q[2] q[3] q[4]",
                                      "quat[1] quat[2] quat[3] quat[4]",
                                      "orient[4] orient[1] orient[2] orient[3]",
                                      "OrientationW OrientationX OrientationY OrientationZ"};
constexpr std::array shape_names{"shapex shapey shapez", "shape[1] shape[2] shape[3]",
                                 "diameter[1] diameter[2] diameter[3]",
                                 "AsphericalShapeX AsphericalShapeY AsphericalShapeZ"};
constexpr std::array dipole_names{"mux muy muz", "mux muy",
                                  "DipoleOrientationX DipoleOrientationY DipoleOrientationZ"};
constexpr std::array torque_names{"tqx tqy tqz", "TorqueX TorqueY TorqueZ", "tqz", "TorqueZ"};

constexpr std::int64_t highest_index = 999;     // of a column of an array
constexpr double unit_length_tolerance = 1e-4;  // of a quaternion's square, with six digits

class Header {
 public:
  Header(const Names& names, const std::string& place) : names_(names), place_(place) {}

  /// The positions of all these columns, or of none. Each may be the result of a compute.
  List find(std::string_view wanted) const {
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

  /// The first of the choices that is there.
  List find_any(const auto& choices) const {
    for (const char* choice : choices) {
      if (List found = find(choice); !found.empty()) return found;
    }
    return {};
  }

  /// The columns that an option names, which must be as many as one of the counts.
  List require(const Names& wanted, std::string_view option, const std::set<std::size_t>& counts,
               std::string_view form) const {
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

  Names named(const List& columns) const {
    Names chosen;
    for (const auto column : columns) chosen.push_back(names_[column]);
    return chosen;
  }

  std::string spell(const List& columns) const { return support::join(named(columns), ","); }

  /// Names the first four columns in a row that could be a quaternion, for a message.
  std::string advise(const std::vector<double>& values) const {
    for (std::size_t k = 0; k + 4 <= std::min(values.size(), names_.size()); ++k) {
      const double square = std::inner_product(&values[k], &values[k] + 4, &values[k], 0.0);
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

 private:
  // As in LAMMPS, name[*] is every column of an array, and name[2*5], name[2*] and name[*5] some.
  List expand(const std::string& name) const {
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
List find_orientation(const Header& header, const Options& options, const std::string& place,
                      const std::function<std::vector<double>()>& first_line) {
  if (!options.quaternion.empty())
    return header.require(options.quaternion, "--quaternion", {4}, "four columns");
  if (!options.direction.empty())
    return header.require(options.direction, "--direction", {2, 3}, "two or three columns");
  std::vector<List> found;
  found.reserve(quaternion_names.size() + 1);
  for (const char* names : quaternion_names) found.push_back(header.find(names));
  if (!options.body_axis) found.push_back(header.find_any(dipole_names));
  std::erase(found, List{});
  if (found.size() == 1) return found[0];
  if (found.empty() && options.body_axis) {
    refuse(
        "{}: --body-axis needs a quaternion, and no columns are known to hold one; name them "
        "with --quaternion W,I,J,K{}",
        place, header.advise(first_line()));
  }
  if (found.empty()) {
    refuse(
        "{}: no columns are known to hold an orientation; name them with --quaternion W,I,J,K "
        "or --direction X,Y,Z{}",
        place, header.advise(first_line()));
  }
  Names choices;
  for (const List& columns : found) {
    choices.push_back((columns.size() == 4 ? "--quaternion " : "--direction ") +
                      header.spell(columns));
  }
  refuse("{}: there is more than one orientation; choose {}", place,
         support::join(choices, " or "));
}

List find_torque(const Header& header, const Options& options) {
  if (options.ignore_torques) return {};
  if (options.torque.empty()) return header.find_any(torque_names);
  return header.require(options.torque, "--torque", {1, 3}, "three columns, or in a plane one");
}

}  // namespace

DumpColumns::DumpColumns(const Names& names, const Request& request, const std::string& place,
                         const std::function<std::vector<double>()>& first_line) {
  const Options& options = request.options;
  const Header header(names, place);
  const auto read = [&](Property property, const List& columns) {
    for (const auto column : columns) numbers.emplace_back(property, column);
    uses_last |= std::ranges::count(columns, names.size() - 1) > 0;
  };
  const List orientation = find_orientation(header, options, place, first_line);
  const std::string spelled = header.spell(orientation);
  if (orientation.size() == 4) {
    read(Property::quaternion, orientation);
    contents.quaternion = header.named(orientation);
    contents.order_is_custom = options.quaternion.empty() && spelled.ends_with(']');
    contents.orientations = "the quaternion w,i,j,k = " + spelled;
    contents.cure_for_stillness = "the integrator must turn the bodies, as fix nve/asphere does";
    if (!options.body_axis || request.inspecting) {
      const List shape = header.find_any(shape_names);
      read(Property::size, shape);
      contents.shapes = header.spell(shape);
    }
    read(Property::inertia, header.find("inertiax inertiay inertiaz"));
  } else {
    read(Property::direction, orientation);
    if (orientation.size() == 2) read(Property::direction, {absent});
    contents.dipoles =
        header.find_any(std::array{"mux", "DipoleOrientationX"}) == List{orientation[0]};
    if (contents.dipoles) contents.cure_for_stillness = "fix nve/sphere needs `update dipole`";
    contents.direction = spelled;
    contents.orientations = (contents.dipoles ? "the dipole " : "the direction ") + spelled;
  }

  const List torque = find_torque(header, options);
  read(Property::torque, torque.size() == 1 ? List{absent, absent, torque[0]} : torque);
  contents.torque_components = static_cast<int>(torque.size());
  contents.torques =
      torque.empty() ? "dump tqx tqy tqz, or name them with --torque" : header.spell(torque);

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
