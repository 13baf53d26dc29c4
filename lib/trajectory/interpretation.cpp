#include "trajectory/interpretation.hpp"

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/bodies/particles.hpp"
#include "trajectory/body_sampler.hpp"
#include "trajectory/files/raw_frames.hpp"
#include "trajectory/units.hpp"

namespace torsamp::trajectory {
namespace {

using sampling::Symmetry;
using support::refuse;

constexpr Vec3 z_axis{0, 0, 1};

// What the first frames show. One is too few: a run often starts with all bodies aligned.
struct Glimpse {
  std::string name;
  Contents contents;
  std::array<std::string, 3> axis_reasons;
  bool flat = true, in_plane = true;
};

Glimpse glimpse(const Trajectory& trajectory, const Options& options) {
  Notes notes;
  RawFrames frames(trajectory, {options, notes, true});
  Glimpse seen{name_of(trajectory)};
  RawFrame frame;
  Bodies bodies;
  int count = 0, read = 0;
  for (; seen.in_plane && count < 3 && frames.next(frame); ++read) {
    make_bodies(frame, options, bodies);
    if (!bodies.u.empty() && count++ == 0) seen = {seen.name, frame.contents, bodies.axis_reasons};
    for (std::size_t i = 0; i < frame.size(); ++i) {
      seen.flat &= frame.at(Property::position, i)[2] == frame.at(Property::position, 0)[2];
    }
    for (const Vec3& u : bodies.u) seen.in_plane &= std::abs(u[2]) <= out_of_plane;
  }
  if (count > 0) return seen;
  if (read > 0) {
    refuse(
        "{}: no particle {}has an orientation; spheres need --body-axis, and parts of "
        "rigid bodies do not count",
        seen.name, options.types.empty() ? "" : "of the chosen --types ");
  }
  const std::string why = support::split(notes.text(), "\n")[0];
  refuse("{} holds no whole frame{}", seen.name,
         why.empty() ? why : ";" + why.substr(why.find(' ')));
}

int choose_dimensions(const Glimpse& seen, const Options& options, Notes& notes) {
  const bool lacks_z = std::ranges::count(seen.contents.direction, ',') == 1;
  if (lacks_z && options.dimensions == 3) {
    refuse("{}: three dimensions need a third column beside {}", seen.name,
           seen.contents.direction);
  }
  if (options.dimensions) return *options.dimensions;
  int dimensions = seen.contents.dimensions;
  const char* why = "the file says so";
  if (dimensions == 0) {
    if (seen.in_plane && !seen.flat) {
      refuse(
          "{}: the orientations lie in the xy plane, but the positions do not; give "
          "--dimensions 2 or 3",
          seen.name);
    }
    dimensions = seen.in_plane ? 2 : 3;
    why = seen.in_plane ? "they lie in the xy plane" : "they leave the xy plane";
  }
  if (dimensions == 2 && options.axis != z_axis) {
    refuse("{}: --axis is the polar axis of three dimensions, but {} that there are two", seen.name,
           seen.contents.dimensions == 0 ? "the orientations show" : "the file says");
  }
  notes.note(fmt::format("orientations in {} dimensions, since {}", dimensions, why));
  return dimensions;
}

Units choose_units(const Glimpse& seen, const Options& options, Notes& notes) {
  const std::string& stated = seen.contents.units;
  const std::string& name = stated.empty() ? options.units : stated;
  const Units units = units_named(name.empty() ? "lj" : name, seen.name);
  if (!options.units.empty() && units_named(options.units, "--units").name != units.name) {
    refuse("{}: the file's units are {}, not {}", seen.name, stated, options.units);
  }
  if (units.name == "lj") {
    notes.note(fmt::format("units: kT = {} in the torques' unit{}", options.temperature,
                           name.empty() ? " (for kelvin, give --units)" : " (lj)"));
  } else {
    notes.note(fmt::format("units: {}, so {} K is kT = {:.6g} {}", units.name, options.temperature,
                           options.temperature * units.boltzmann, units.energy));
  }
  return units;
}

std::string name_orientation(const Glimpse& seen, const Options& options, Notes& notes) {
  notes.note("orientations: " + seen.contents.orientations);
  if (!seen.contents.direction.empty()) return seen.contents.direction;
  std::vector<std::string> axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (seen.axis_reasons[axis].empty()) continue;
    notes.note(fmt::format("body axis: {}, {}", axes.emplace_back(1, "xyz"[axis]),
                           options.body_axis ? "as given" : seen.axis_reasons[axis]));
  }
  return "body axis " + support::join(axes, " or ");
}

int choose_torque_components(const Glimpse& seen, int dimensions, const Options& options,
                             Notes& notes) {
  const int needed = dimensions == 2 && options.axis == z_axis ? 1 : 3;
  const Contents& contents = seen.contents;
  if (contents.torque_components >= needed) {
    notes.note("torques: " + contents.torques);
    return needed;
  }
  if (!options.torque.empty()) refuse("{}: --torque needs three columns here", seen.name);
  if (options.ignore_torques) {
    notes.note("torques: none, as asked, so there is counting alone");
  } else if (contents.torque_components == 0) {
    notes.note("there are no torques, so there is counting alone; to sample them, " +
               contents.torques);
  } else {
    notes.note("tqz is not enough here, so there is counting alone; dump tqx tqy tqz");
  }
  return 0;
}

}  // namespace

Interpretation interpret(const Trajectory& trajectory, const Options& options) {
  const Glimpse seen = glimpse(trajectory, options);
  Notes notes;
  const std::string orientation = name_orientation(seen, options, notes);
  const int dimensions = choose_dimensions(seen, options, notes);
  if (dimensions == 2 && options.degree > 0) {
    refuse("--degree samples the whole sphere, but {} has two dimensions", seen.name);
  }
  const Symmetry symmetry =
      options.symmetry.value_or(seen.contents.dipoles ? Symmetry::polar : Symmetry::head_tail);
  const auto [x, y, z] = options.axis;
  const std::string axis = fmt::format("{:.9g},{:.9g},{:.9g}", x, y, z);
  notes.note(fmt::format("{} about the axis {} in {} bins, with {} symmetry",
                         dimensions == 2 ? "phi" : "theta", axis, options.bins,
                         sampling::name_of(symmetry)));
  const int components = choose_torque_components(seen, dimensions, options, notes);
  const Units units = choose_units(seen, options, notes);
  const std::string types = options.types.empty() ? "all" : support::join(options.types, ",");
  return {{.layout = {{dimensions, symmetry, options.bins}, options.degree},
           .temperature = options.temperature * units.boltzmann,
           .time_unit = "frames",
           .torques = components > 0 ? sampling::Torques::total : sampling::Torques::none,
           .has_energy = false,
           .physics = {{"source", "import"},
                       {"orientation", orientation},
                       {"axis", axis},
                       {"types", types},
                       {"units", std::string(units.name)}},
           .provenance = notes.text()},
          seen.contents,
          components};
}

}  // namespace torsamp::trajectory
