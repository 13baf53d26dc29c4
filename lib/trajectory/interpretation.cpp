#include "trajectory/interpretation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/bodies/particles.hpp"
#include "trajectory/files/raw_frames.hpp"
#include "trajectory/layer_placer.hpp"
#include "trajectory/molecules/molecules.hpp"
#include "trajectory/units.hpp"

namespace torsamp::trajectory {
namespace {

using sampling::Symmetry;
using support::refuse;

constexpr Vec3 z_axis{0, 0, 1};

[[noreturn]] void refuse_no_bodies(const std::string& name, const Options& options) {
  if (options.molecule_axis.is_set()) {
    refuse("{}: no molecule {}has an axis ({}); atoms with mol 0 are in no molecule", name,
           options.types.empty()
               ? ""
               : fmt::format("with an atom of {} ",
                             name_types({options.types.begin(), options.types.end()})),
           options.molecule_axis.name());
  }
  refuse(
      "{}: no particle {}has an orientation; spheres need --body-axis, and parts of rigid bodies "
      "do not count",
      name,
      options.types.empty()
          ? ""
          : fmt::format("of --types {} ", support::quote(support::join(options.types, ","))));
}

// One frame shows too little, since a run often starts with all bodies aligned. They are held
// together, so two must do for a very large system.
constexpr std::size_t frames_to_inspect = 3, most_particles_to_inspect = 1'000'000;

bool may_hold_bodies(const RawFrame& frame, const Options& options) {
  return std::ranges::any_of(Candidates(frame, options.types).rows, [&](std::size_t i) {
    if (options.molecule_axis.is_set()) return true;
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
  BodyFrame bodies;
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
    const auto warning = kelvin_warning(options.temperature, "--units ");
    if (warning && name.empty() && has_torques) notes.warn(*warning);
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
  if (!options.torque.empty() || !options.forces.empty()) {
    refuse("{}: {}", seen.name,
           contents.torque_components == 0 ? contents.torques
                                           : "torques and forces need three columns here");
  }
  if (options.ignore_torques) {
    notes.note("torques: none, as asked, so there is only counting, which spectral smooths");
  } else if (contents.torque_components == 0) {
    notes.note(
        "there are no torques, so there is only counting, which spectral smooths; to sample "
        "them, " +
        contents.torques);
  } else {
    notes.note(
        "torques and forces need all three components here, so there is only counting, which "
        "spectral smooths");
  }
  return 0;
}

void check_combination(const Glimpse& seen, int dimensions, const Options& options) {
  if (dimensions == 2 && options.degree > 0) {
    refuse("--degree samples the whole sphere, but {} has two dimensions", seen.name);
  }
  if (dimensions == 3 && options.director_fold > 2) {
    refuse("--director-fold {} needs a plane, but {} has three dimensions", options.director_fold,
           seen.name);
  }
  if (dimensions == 3 && seen.contents.lacks_z) refuse("{}: the positions lack z", seen.name);
  if (dimensions == 2 && options.layers > 0 && options.axis != z_axis) {
    refuse("--layers in a plane are stacked along y, and do not go with --axis");
  }
}

void describe_layers(const RawFrame& frame, const std::string& name, Interpretation& meaning) {
  sampling::Description& description = meaning.description;
  const int dimensions = description.layout.grid.dimensions;
  try {
    description.box = LayerPlacer(dimensions, meaning.options.axis).box_of(frame.cell);
  } catch (const support::InputError& error) {
    refuse("{}: {}", name, error.what());
  }
  if (meaning.options.molecule_axis.is_set()) {
    description.physics["centre"] = frame.has(Property::mass) ? "of mass" : "mean of the atoms";
  }
  meaning.notes.note(fmt::format("{} layers along {}, from the box's lower face; it is {} there",
                                 description.layout.layers,
                                 dimensions == 2 ? "y" : "the polar axis",
                                 description.box.periodic[dimensions - 1] ? "periodic" : "closed"));
}

}  // namespace

std::unique_ptr<BodyMaker> Interpretation::body_maker(Notes& findings) const {
  if (options.molecule_axis.is_set()) {
    return std::make_unique<Molecules>(options.molecule_axis, options.types, findings);
  }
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
  const bool is_polar = seen.contents.dipoles || options.molecule_axis.is_set();
  const Symmetry symmetry =
      options.symmetry.value_or(is_polar ? Symmetry::polar : Symmetry::head_tail);
  check_combination(seen, dimensions, options);
  const auto [x, y, z] = options.axis;
  const std::string axis = fmt::format("{:.9g},{:.9g},{:.9g}", x, y, z);
  notes.note(fmt::format(
      "{} about {} in {} bins, with {} symmetry", dimensions == 2 ? "phi" : "theta",
      options.director_fold > 0 ? "the director of all other bodies" : "the axis " + axis,
      options.bins, sampling::name_of(symmetry)));
  meaning.torque_components = choose_torque_components(seen, dimensions, options, notes);
  const bool has_torques = meaning.torque_components > 0;
  const Units units = choose_units(seen, has_torques, options, notes);
  const std::string types = options.types.empty() ? "all" : support::join(options.types, ",");
  meaning.description = {
      .layout = {{dimensions, symmetry, options.bins},
                 options.degree,
                 options.director_fold,
                 options.layers},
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
  if (options.layers > 0) describe_layers(frames[0], seen.name, meaning);
  return meaning;
}

}  // namespace torsamp::trajectory
