#include "api/settings.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "trajectory/polar_axis.hpp"
#include "trajectory/units.hpp"

namespace torsamp::api {
namespace {

class GivenOptions {
 public:
  explicit GivenOptions(const std::vector<std::string>& words) : given_(parse_options(words)) {
    const std::vector<std::string> known{
        "temperature", "units",     "dimensions", "symmetry",      "bins",   "degree",
        "axis",        "body-axis", "frame",      "director-fold", "layers", "walls",
        "skip",        "from",      "to",         "dipole",        "normal"};
    for (const auto& [name, value] : given_) {
      if (std::ranges::count(known, name) > 0) continue;
      support::refuse("there is no option {}{}", support::quote(name),
                      support::suggestion(name, known));
    }
  }

  bool has(const std::string& name) const { return given_.contains(name); }

  std::string word(const std::string& name, const char* otherwise) const {
    return has(name) ? support::lower(given_.at(name)) : otherwise;
  }

  bool is_on(const std::string& name) const {
    if (!word(name, "").empty()) support::refuse("{} is a switch, and takes no value", name);
    return has(name);
  }

  std::vector<std::string> list(const std::string& name) const {
    return has(name) ? support::split(given_.at(name), ",") : std::vector<std::string>{};
  }

  std::int64_t integer(const std::string& name, std::int64_t least, std::int64_t most,
                       std::int64_t otherwise) const {
    return has(name) ? support::parse_integer(given_.at(name), name, least, most) : otherwise;
  }

 private:
  analysis::Options given_;
};

sampling::Layout layout_of(const GivenOptions& given) {
  sampling::Layout layout;
  layout.grid.dimensions = static_cast<int>(given.integer("dimensions", 2, 3, 3));
  layout.grid.symmetry = sampling::parse_symmetry(given.word("symmetry", "head-tail"), "symmetry");
  layout.grid.bins = static_cast<int>(given.integer("bins", 1, support::max_bins, 1000));
  layout.degree = static_cast<int>(given.integer("degree", 0, support::max_degree, 0));
  if (layout.degree > 0 && layout.grid.dimensions == 2) {
    support::refuse("a degree needs three dimensions");
  }
  const std::string frame = given.word("frame", "lab");
  if (frame != "lab" && frame != "director") support::refuse("frame must be lab or director");
  if (frame == "director") {
    layout.director_fold = static_cast<int>(given.integer("director-fold", 2, 6, 2));
    if (layout.director_fold % 2 != 0 ||
        (layout.director_fold > 2 && layout.grid.dimensions == 3)) {
      support::refuse("director-fold must be 2, or in a plane also 4 or 6");
    }
  } else if (given.has("director-fold")) {
    support::refuse("director-fold needs frame=director");
  }
  layout.layers = static_cast<int>(given.integer("layers", 0, support::max_bins, 0));
  if (std::int64_t{layout.layers} * layout.grid.bins > support::max_bins) {
    support::refuse("layers times bins may be at most {}; give fewer bins", support::max_bins);
  }
  if (layout.director_fold > 0 && layout.layers == 0 && given.has("axis")) {
    support::refuse("axis does not go with frame=director, whose polar axis is the director");
  }
  if (given.has("walls") && layout.layers == 0) support::refuse("walls need layers");
  return layout;
}

void read_temperature(const GivenOptions& given, Settings& settings) {
  sampling::Description& description = settings.description;
  const double temperature = support::parse_number(given.word("temperature", "0"), "temperature");
  if (temperature <= 0) support::refuse("temperature must be set, and positive");
  if (!given.has("units"))
    settings.kelvin_warning = trajectory::kelvin_warning(temperature, "units=");
  const auto& units = trajectory::units_named(given.word("units", "lj"), "units");
  description.temperature = temperature * units.boltzmann;
  if (units.name == "lj") return;
  description.boltzmann = units.boltzmann;
  description.physics["units"] = units.name;
  description.provenance +=
      fmt::format("note: {} K is kT = {:.6g} {}, the unit in which torques are taken to be\n",
                  temperature, description.temperature, units.energy);
}

void read_polar_axis(const GivenOptions& given, Settings& settings) {
  if (!given.has("axis")) return;
  settings.options.axis = trajectory::polar_axis_from(given.list("axis"), "axis");
  const sampling::Vec3& axis = settings.options.axis;
  if (axis[2] == 1) return;  // the default is no reason to keep two files apart
  settings.description.physics["axis"] =
      fmt::format("{:.6g},{:.6g},{:.6g}", axis[0], axis[1], axis[2]);
}

void read_molecule_axis(const GivenOptions& given, Settings& settings) {
  trajectory::MoleculeAxis& axis = settings.options.molecule_axis;
  axis = {given.list("from"), given.list("to"), given.is_on("dipole"), given.list("normal")};
  if (!axis.is_set()) return;
  axis.check();
  if (given.has("body-axis") || given.has("walls")) {
    support::refuse("molecules go with neither body-axis nor walls");
  }
  settings.description.physics["orientation"] = axis.name();
  settings.description.provenance += "note: the orientation is: " + axis.name() + "\n";
}

}  // namespace

analysis::Options parse_options(const std::vector<std::string>& words) {
  analysis::Options options;
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    const std::string name = word.substr(0, equals);
    if (!options.emplace(name, equals == std::string::npos ? "" : word.substr(equals + 1)).second) {
      support::refuse("the option {} is given twice", support::quote(name));
    }
  }
  return options;
}

Settings read_settings(const std::vector<std::string>& words) {
  const GivenOptions given(words);
  Settings settings{{.layout = layout_of(given),
                     .time_unit = "frames",
                     .torques = sampling::Torques::total,
                     .has_energy = false,
                     .physics = {{"source", "library"}},
                     .provenance = "Sampled by another program, through torsamp's library.\n"}};
  read_temperature(given, settings);
  read_polar_axis(given, settings);
  read_molecule_axis(given, settings);
  settings.has_walls = given.is_on("walls");
  settings.options.dimensions = settings.description.layout.grid.dimensions;
  settings.options.skip = given.integer("skip", 0, support::max_steps, 0);
  if (given.has("body-axis")) {
    const std::string name = given.word("body-axis", "");
    if (name != "x" && name != "y" && name != "z") support::refuse("body-axis must be x, y or z");
    settings.options.body_axis = name[0] - 'x';
  }
  return settings;
}

}  // namespace torsamp::api
