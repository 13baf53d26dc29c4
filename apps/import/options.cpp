#include "import/options.hpp"

#include <algorithm>
#include <set>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "trajectory/polar_axis.hpp"
#include "trajectory/units.hpp"

namespace torsamp::cli {
namespace {

// The position of the option's value among the words.
std::optional<int> word_among(const Arguments& arguments, const std::string& option,
                              const std::vector<std::string>& words) {
  const auto text = arguments.text(option);
  if (!text) return std::nullopt;
  const auto found = std::ranges::find(words, support::lower(*text));
  if (found == words.end()) {
    support::refuse("--{}: {} is none of {}", option, support::quote(*text),
                    support::join(words, ", "));
  }
  return static_cast<int>(found - words.begin());
}

std::vector<std::string> distinct_names(const Arguments& arguments, const std::string& option,
                                        std::size_t least, std::size_t most, const char* form) {
  auto names = arguments.list(option);
  const std::set distinct(names.begin(), names.end());
  // A name such as c_q[*] stands for several columns, which only the file can count.
  const bool is_open = support::join(names, ",").find('*') != std::string::npos;
  if (!names.empty() && ((names.size() < least && !is_open) || names.size() > most ||
                         distinct.size() < names.size() || distinct.contains(""))) {
    support::refuse("--{} takes {}, all different, not {}", option, form,
                    support::quote(support::join(names, ",")));
  }
  return names;
}

void read_molecule_axis(const Arguments& arguments, trajectory::Options& options) {
  trajectory::MoleculeAxis& axis = options.molecule_axis;
  axis.from = distinct_names(arguments, "from", 1, 9999, "a list of atoms");
  axis.to = distinct_names(arguments, "to", 1, 9999, "a list of atoms");
  axis.dipole = arguments.has("dipole");
  axis.normal = arguments.list("normal");
  if (arguments.has("select") && !arguments.has("topology")) {
    support::refuse("--select needs --topology; in a dump, --types chooses molecules");
  }
  if (!axis.is_set() && !arguments.has("topology")) return;
  axis.check();
  for (const char* option : {"body-axis", "quaternion", "direction"}) {
    if (arguments.has(option)) support::refuse("--{} does not go with a molecule's axis", option);
  }
}

void read_frame_and_layers(const Arguments& arguments, trajectory::Options& options) {
  const auto fold = word_among(arguments, "director-fold", {"2", "4", "6"});
  if (word_among(arguments, "frame", {"lab", "director"}) == 1) {
    options.director_fold = 2 + 2 * fold.value_or(0);
  } else if (fold) {
    support::refuse("--director-fold needs --frame director");
  }
  options.layers = arguments.integer("layers", 1, support::max_bins).value_or(0);
  if (options.layers > support::max_bins / options.bins) {
    support::refuse("--layers {} times --bins {} is over the limit of {} cells", options.layers,
                    options.bins, support::max_bins);
  }
  if (options.director_fold > 0 && options.layers == 0 && arguments.has("axis")) {
    support::refuse("--axis does not go with --frame director, whose polar axis is the director");
  }
  options.forces = distinct_names(arguments, "forces", 1, 99, "names");
  if (!options.forces.empty() && (options.ignore_torques || !options.needs_positions())) {
    support::refuse("--forces is for molecules and --layers, and does not go with --torque none");
  }
}

}  // namespace

std::vector<Option> import_options() {
  return {
      {"output,o", "FILE.h5", "the file to write (required)"},
      {"force", "", "replace it if it exists"},
      {"temperature", "KT",
       "kT in the torques' unit; in kelvin if the units are not lj (required)"},
      {"units", "STYLE",
       "lj, real, metal, si, cgs, electron, micro, nano or gromacs (default: the file's, else lj)"},
      {"dimensions", "2|3", "of the orientations (default: as the file shows)"},
      {"body-axis", "x|y|z", "the axis that a quaternion turns (default: as the file shows)"},
      {"quaternion", "W,I,J,K", "the dump's columns that hold a quaternion, or c_name[*]"},
      {"direction", "X,Y[,Z]", "the dump's columns that hold a direction, of any length"},
      {"torque", "NAME,...",
       "the dump's torque columns, the GSD chunks to sum, or none (default: tqx,tqy,tqz, or "
       "every logged force)"},
      {"from", "ATOM,...",
       "molecules: the axis runs from the mean of these atoms, named or numbered from 1"},
      {"to", "ATOM,...", "to the mean of these"},
      {"dipole", "", "molecules: the axis is the dipole of the atoms' charges"},
      {"normal", "A,B,C", "molecules: the axis is normal to the plane of these atoms"},
      {"topology", "FILE", "read the molecules with MDAnalysis, from any of its formats"},
      {"select", "TEXT",
       "with --topology: the molecules, as a selection of MDAnalysis (default: all)"},
      {"forces", "NAME,...",
       "for molecules and layers: the dump's force columns, or the GSD chunks to sum (default: "
       "fx,fy,fz, or every logged force)"},
      {"frame", "lab|director",
       "measure angles in the laboratory (default), or about the director of each instant"},
      {"director-fold", "2|4|6",
       "in a plane, how often the director repeats in a turn (default: 2)"},
      {"layers", "N",
       "also sample the position along the polar axis (y in a plane), on this finest grid"},
      {"axis", "X,Y,Z", "the polar axis (default: 0,0,1)"},
      {"symmetry", "NAME",
       "head-tail or polar (default: polar for dipoles and molecules, else head-tail)"},
      {"bins", "N", "the finest grid; any divisor can be asked for later (default: 1000)"},
      {"degree", "L", "also sample the whole sphere, in harmonics up to this degree"},
      {"types", "TYPE,...", "only particles of these types, or molecules that have such an atom"},
      {"skip", "N", "leave out the first N frames of each trajectory"},
      {"join", "HOW",
       "the files are one run's restarts (time), one run's processors (processors) or independent "
       "runs (none)"}};
}

trajectory::Options read_import_options(const Arguments& arguments) {
  trajectory::Options options;
  options.temperature = arguments.positive("temperature").value_or(0);
  if (options.temperature == 0) support::refuse("--temperature is required: the run's kT");
  if (const auto units = arguments.text("units")) {
    options.units = trajectory::units_named(*units, "--units").name;
  }
  options.dimensions = arguments.integer("dimensions", 2, 3);
  options.body_axis = word_among(arguments, "body-axis", {"x", "y", "z"});
  options.quaternion = distinct_names(arguments, "quaternion", 4, 4, "four columns");
  options.direction = distinct_names(arguments, "direction", 2, 3, "two or three columns");
  if (!options.direction.empty() && (options.body_axis || !options.quaternion.empty())) {
    support::refuse("--direction goes with neither --quaternion nor --body-axis");
  }
  options.ignore_torques = arguments.text("torque") == "none";
  if (!options.ignore_torques) options.torque = distinct_names(arguments, "torque", 1, 99, "names");
  if (arguments.has("axis")) {
    options.axis = trajectory::polar_axis_from(arguments.list("axis"), "--axis");
  }
  if (const auto symmetry = arguments.text("symmetry")) {
    options.symmetry = sampling::parse_symmetry(*symmetry, "--symmetry");
  }
  options.bins = arguments.integer("bins", 1, support::max_bins).value_or(options.bins);
  options.degree = arguments.integer("degree", 0, support::max_degree).value_or(0);
  options.types = distinct_names(arguments, "types", 1, 9999, "a list of types");
  std::ranges::sort(options.types);
  options.skip = arguments.integer("skip", 0, support::max_steps).value_or(0);
  if (const auto join = word_among(arguments, "join", {"none", "time", "processors"})) {
    options.join = static_cast<trajectory::Join>(*join);
  }
  read_molecule_axis(arguments, options);
  read_frame_and_layers(arguments, options);
  return options;
}

}  // namespace torsamp::cli
