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

// In order of preference. Each may lack its last column.
struct PositionStyle {
  const char *space, *plane;
  bool scaled, unwrapped;
};
constexpr std::array<PositionStyle, 4> position_styles{{{"xu yu zu", "xu yu", false, true},
                                                        {"xsu ysu zsu", "xsu ysu", true, true},
                                                        {"x y z", "x y", false, false},
                                                        {"xs ys zs", "xs ys", true, false}}};

// A direction has two or three columns, and a quaternion four.
List find_orientation(const DumpHeader& header, const Options& options,
                      const DumpColumns::FirstLine& first_line) {
  const std::string& place = header.place();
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
  if (found.empty() && !header.find("mol").empty()) {
    refuse(
        "{}: no columns are known to hold an orientation; for molecules give --from and --to, "
        "--dipole or --normal, and otherwise --quaternion W,I,J,K or --direction X,Y,Z{}",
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

List find_forces(const DumpHeader& header, const Options& options, Contents& contents) {
  if (!options.forces.empty())
    return header.require(options.forces, "--forces", {2, 3}, "three columns, or in a plane two");
  if (List own = header.find_any(std::array{"fx fy fz", "fx fy"}); !own.empty()) return own;
  const auto stored = header.vectors_of_fixes();  // as from fix store/force
  contents.forces_are_guessed = stored.size() == 1;
  return stored.size() == 1 ? stored[0] : List{};
}

}  // namespace

DumpColumns::DumpColumns(const Names& names, const ReadRequest& request, const std::string& place,
                         const FirstLine& first_line) {
  const Options& options = request.options;
  const DumpHeader header(names, place);
  if (options.molecule_axis.is_set()) {
    choose_molecules(header, options);
  } else {
    choose_orientation(header, request, first_line);
  }
  choose_torques(header, options);
  if (options.needs_positions()) choose_positions(header);
  if (options.needs_positions() || request.inspecting) read(Property::id, header.find("id"));
  for (const char* name : {"type", "typelabel", "element"}) {
    for (const auto column : header.find(name)) types.push_back(column);
  }
  if (types.empty() && !options.types.empty()) refuse("{}: --types needs a column type", place);
  const auto is_last = [&](std::size_t column) { return column == names.size() - 1; };
  uses_last = std::ranges::any_of(types, is_last) ||
              std::ranges::any_of(numbers, is_last, [](auto& n) { return n.second; });

  const List height = header.find_any(std::array{"z", "zu", "zs", "zsu"});
  if (request.inspecting && !options.needs_positions() && !height.empty()) {
    read(Property::position, {absent, absent, height[0]});
  }
}

void DumpColumns::read(Property property, List columns, std::size_t components) {
  if (!columns.empty() && columns.size() < components) columns.resize(components, absent);
  for (const auto column : columns) numbers.emplace_back(property, column);
}

void DumpColumns::choose_orientation(const DumpHeader& header, const ReadRequest& request,
                                     const FirstLine& first_line) {
  const Options& options = request.options;
  const List orientation = find_orientation(header, options, first_line);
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
    read(Property::direction, orientation, 3);
    contents.dipoles =
        header.find_any(std::array{"mux", "DipoleOrientationX"}) == List{orientation[0]};
    if (contents.dipoles) contents.cure_for_stillness = "fix nve/sphere needs `update dipole`";
    contents.direction = spelled;
    contents.orientations = (contents.dipoles ? "the dipole " : "the direction ") + spelled;
  }
}

void DumpColumns::choose_molecules(const DumpHeader& header, const Options& options) {
  const bool dipole = options.molecule_axis.dipole;
  for (const std::string_view name : {"id", "mol", dipole ? "q" : "id"}) {
    if (header.find(name).empty())
      refuse("{}: molecules need the column {} in the dump", header.place(), name);
  }
  read(Property::molecule, header.find("mol"));
  read(Property::mass, header.find("mass"));
  if (dipole) read(Property::charge, header.find("q"));
  contents.orientations = "each molecule's axis: " + options.molecule_axis.name();
}

void DumpColumns::choose_positions(const DumpHeader& header) {
  for (const bool planar : {false, true}) {
    for (const PositionStyle& style : position_styles) {
      const List position = header.find(planar ? style.plane : style.space);
      if (position.empty()) continue;
      const List image = style.unwrapped ? List{} : header.find(planar ? "ix iy" : "ix iy iz");
      read(Property::position, position, 3);
      read(Property::image, image, 3);
      scaled = style.scaled;
      contents.unwrapped = style.unwrapped || !image.empty();
      contents.lacks_z = planar;
      return;
    }
  }
  refuse("{}: molecules and --layers need the positions: dump x y z, xu yu zu or xs ys zs",
         header.place());
}

// Molecules get their torque from the forces, and layers need both.
void DumpColumns::choose_torques(const DumpHeader& header, const Options& options) {
  if (options.ignore_torques) return;
  const List torque = options.torque.empty() ? header.find_any(torque_names)
                                             : header.require(options.torque, "--torque", {1, 3},
                                                              "three columns, or in a plane one");
  read(Property::torque, torque.size() == 1 ? List{absent, absent, torque[0]} : torque);
  contents.torque_components = static_cast<int>(torque.size());
  contents.torques =
      torque.empty() ? "dump tqx tqy tqz, or name them with --torque" : header.spell(torque);
  if (!options.needs_positions()) return;

  const List force = find_forces(header, options, contents);
  read(Property::force, force, 3);
  contents.forces = header.spell(force);
  const int components = force.size() == 3 ? 3 : 1;
  if (force.empty()) {
    contents.torque_components = 0;
    contents.torques = "dump the forces fx fy fz, or name them with --forces";
  } else if (options.molecule_axis.is_set()) {
    contents.torque_components = components;
    contents.torques =
        fmt::format("those of the forces {} about each molecule's centre{}", contents.forces,
                    torque.empty() ? "" : ", and " + header.spell(torque));
  } else {
    contents.torque_components = std::min(contents.torque_components, components);
  }
}

}  // namespace torsamp::trajectory
