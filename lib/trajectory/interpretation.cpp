#include "trajectory/interpretation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/bodies/particles.hpp"
#include "trajectory/files/raw_frames.hpp"
#include "trajectory/units.hpp"

namespace torsamp::trajectory {
namespace {

using sampling::Symmetry;
using support::refuse;

constexpr Vec3 z_axis{0, 0, 1};

[[noreturn]] void refuse_no_bodies(const std::string& name, const Options& options) {
  refuse(
      "{}: no particle {}has an orientation; spheres need --body-axis, and parts of rigid bodies "
      "do not count",
      name, options.types.empty() ? "" : "of the chosen --types ");
}

// One frame shows too little, since a run often starts with all bodies aligned. They are held
// together, so two must do for a very large system.
constexpr std::size_t frames_to_inspect = 3, most_particles_to_inspect = 1'000'000;

// No simulation in reduced units is this hot, while molecules in kelvin are rarely colder.
constexpr double hottest_reduced_temperature = 50;

bool may_hold_bodies(const RawFrame& frame, const Options& options) {
  return std::ranges::any_of(Candidates(frame, options.types).rows, [&](std::size_t i) {
    const auto size = frame.size_of(i);
    const bool is_round =
        size && odd_axis(*size) == OddAxis::sphere && !frame.types[frame.type[i]].is_faceted;
    return frame.at(Property::direction, i) != Vec3{} ||
           (frame.at<4>(Property::quaternion, i) != std::array<double, 4>{} &&
            (options.body_axis || !is_round));
  });
}

std::vector<RawFrame> read_first_frames(const Trajectory& trajectory, const Options& options) {
  Notes notes;
  RawFrames source(trajectory, {options, notes, true});
  std::vector<RawFrame> frames;
  std::size_t particles = 0, read = 0;
  for (RawFrame frame; frames.size() < frames_to_inspect && source.next(frame); ++read) {
    if (!may_hold_bodies(frame, options)) continue;
    particles += frames.emplace_back(std::exchange(frame, {})).size();
    if (frames.size() > 1 && particles > most_particles_to_inspect) break;
  }
  if (!frames.empty()) return frames;
  const std::string name = name_of(trajectory), why = support::split(notes.text(), "\n")[0];
  if (read > 0) refuse_no_bodies(name, options);
  refuse("{} holds no whole frame{}", name, why.empty() ? why : ";" + why.substr(why.find(' ')));
}

// Torques that are not to be sampled can still test the conventions.
std::vector<RawFrame> first_frames(const Trajectory& trajectory, const Options& options) {
  Options with_torques = options;
  with_torques.ignore_torques = false;
  try {
    return read_first_frames(trajectory, with_torques);
  } catch (const support::InputError&) {
    if (!options.ignore_torques) throw;
  }
  return read_first_frames(trajectory, options);
}

// What the first frames' bodies show.
struct Glimpse {
  std::string name, orientation;
  Contents contents;
  bool flat = true, in_plane = true;
};

Glimpse glimpse(const std::string& name, const std::vector<RawFrame>& frames,
                const Interpretation& meaning) {
  Glimpse seen{.name = name, .contents = frames[0].contents, .flat = meaning.conventions.flat};
  Notes unused;  // sampling will come across the same
  const auto maker = meaning.body_maker(unused);
  Bodies bodies;
  for (const RawFrame& frame : frames) {
    try {
      maker->make(frame, bodies);
    } catch (const support::InputError& error) {
      refuse("{}, step {}: {}", name, frame.step, error.what());
    }
    if (seen.orientation.empty() && !bodies.u.empty()) seen.orientation = maker->orientation();
    for (const Vec3& u : bodies.u) seen.in_plane &= std::abs(u[2]) <= out_of_plane;
  }
  if (seen.orientation.empty()) refuse_no_bodies(name, meaning.options);
  return seen;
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

Units choose_units(const Glimpse& seen, bool has_torques, const Options& options, Notes& notes) {
  const std::string& stated = seen.contents.units;
  const std::string& name = stated.empty() ? options.units : stated;
  const Units units = units_named(name.empty() ? "lj" : name, seen.name);
  if (!options.units.empty() && units_named(options.units, "--units").name != units.name) {
    refuse("{}: the file's units are {}, not {}", seen.name, stated, options.units);
  }
  if (units.name == "lj") {
    notes.note(fmt::format("units: kT = {} in the torques' unit{}", options.temperature,
                           name.empty() ? " (for kelvin, give --units)" : " (lj)"));
    if (name.empty() && has_torques && options.temperature > hottest_reduced_temperature) {
      notes.warn(fmt::format(
          "no units were given, so the temperature {} was taken as kT; if it is in kelvin, give "
          "--units real, or whichever style the run had; otherwise give --units lj",
          options.temperature));
    }
  } else {
    notes.note(fmt::format("units: {}, so {} K is kT = {:.6g} {}", units.name, options.temperature,
                           options.temperature * units.boltzmann, units.energy));
  }
  return units;
}

int choose_torque_components(const Glimpse& seen, int dimensions, const Options& options,
                             Notes& notes) {
  const int needed = dimensions == 2 && options.axis == z_axis ? 1 : 3;
  const Contents& contents = seen.contents;
  if (contents.torque_components >= needed && !options.ignore_torques) {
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

std::unique_ptr<BodyMaker> Interpretation::body_maker(Notes& findings) const {
  return std::make_unique<Particles>(conventions, options, findings);
}

Interpretation interpret(const Trajectory& trajectory, const Options& options) {
  Interpretation meaning{options};
  Notes& notes = meaning.notes;
  auto frames = first_frames(trajectory, options);
  meaning.conventions = find_conventions(frames, options, notes);
  if (!meaning.conventions.quaternion.empty())
    meaning.options.quaternion = meaning.conventions.quaternion;
  const Glimpse seen = glimpse(name_of(trajectory), frames, meaning);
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
  meaning.torque_components = choose_torque_components(seen, dimensions, options, notes);
  const bool has_torques = meaning.torque_components > 0;
  const Units units = choose_units(seen, has_torques, options, notes);
  const std::string types = options.types.empty() ? "all" : support::join(options.types, ",");
  meaning.description = {
      .layout = {{dimensions, symmetry, options.bins}, options.degree},
      .temperature = options.temperature * units.boltzmann,
      .time_unit = "frames",
      .torques = has_torques ? sampling::Torques::total : sampling::Torques::none,
      .has_energy = false,
      .physics = {{"source", "import"},
                  {"orientation", seen.orientation},
                  {"axis", axis},
                  {"types", types},
                  {"units", std::string(units.name)}},
      .boltzmann = units.name == "lj" ? 0 : units.boltzmann};
  return meaning;
}

}  // namespace torsamp::trajectory
