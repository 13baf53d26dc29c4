#include "store/format.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sampling/observable.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace torsamp::store {
namespace {

using Whole = std::int64_t;

constexpr std::array<std::string_view, 3> torque_names{"none", "total", "split"};

Whole within(const h5::Node& file, const char* name, Whole least, Whole most) {
  const auto value = file.get<Whole>(name);
  expect(value >= least && value <= most, name);
  return value;
}

std::vector<std::string> lines_of(const h5::Node& file, const char* name) {
  auto lines = support::split(file.text(name), "\n");
  std::erase(lines, "");
  return lines;
}

// What every version has.
sampling::Description read_description(const h5::Node& file) {
  sampling::Description d;
  d.layout.grid.dimensions = static_cast<int>(within(file, "dimensions", 2, 3));
  d.layout.grid.symmetry = sampling::parse_symmetry(file.word("symmetry"), "stored symmetry");
  d.layout.grid.bins = static_cast<int>(within(file, "bins", 1, support::max_bins));
  d.layout.degree = static_cast<int>(within(file, "degree", 0, support::max_degree));
  d.temperature = file.get<double>("temperature");
  d.interval = file.get<double>("interval");
  d.time_unit = file.word("time_unit");
  d.shortest = within(file, "shortest", 1, support::max_steps);
  const auto* torques = std::ranges::find(torque_names, file.word("torques"));
  expect(torques != torque_names.end(), "kind of torques");
  d.torques = static_cast<sampling::Torques>(torques - torque_names.begin());
  d.has_energy = within(file, "has_energy", 0, 1) == 1;
  d.ideal = within(file, "ideal", 0, 1) == 1;
  d.provenance = file.text("study");

  for (const std::string& line : lines_of(file, "physics")) {
    const auto equals = line.find(" =");
    if (equals != line.npos) d.physics[line.substr(0, equals)] = support::trim(&line[equals + 2]);
  }
  const auto field = file.array<double>("field");
  for (std::size_t k = 0; k + 3 < field.size(); k += 4) {
    d.field.terms.push_back(
        {static_cast<int>(field[k]), static_cast<int>(field[k + 1]), field[k + 2], field[k + 3]});
  }
  return d;
}

// Version 1 has a fixed set of channels. It keeps an import's warnings among the lines of its
// provenance, and a run's box among its settings.
Preamble read_version_1(const h5::Node& file) {
  Preamble found{read_description(file),
                 {"count", "internal", "external", "order", "order_torque", "energy"}};
  sampling::Description& d = found.description;
  if (d.layout.degree > 0) {
    found.channels.insert(found.channels.end(), {"harmonic_count", "harmonic_torque"});
  }
  constexpr std::string_view mark = "warning: ";
  for (const std::string& line : lines_of(file, "study")) {
    if (line.starts_with(mark)) d.warnings.push_back(line.substr(mark.size()));
  }
  if (const auto box = d.physics.find("system.box"); box != d.physics.end()) {
    const auto edges = support::split(box->second, " ");
    for (std::size_t axis = 0; axis < std::min<std::size_t>(edges.size(), 3); ++axis) {
      d.box.edges[axis] = support::parse_number(edges[axis], "the stored box");
    }
  }
  return found;
}

Preamble read_version_2(const h5::Node& file) {
  Preamble found{read_description(file), lines_of(file, "channels")};
  sampling::Description& d = found.description;
  d.layout.director_fold = static_cast<int>(within(file, "director_fold", 0, 6));
  d.layout.layers =
      static_cast<int>(within(file, "layers", 0, support::max_bins / d.layout.grid.bins));
  d.layout.cages = within(file, "cages", 0, 1) == 1;
  d.boltzmann = file.get<double>("boltzmann");
  d.warnings = lines_of(file, "warnings");
  const auto box = file.array<double>("box");
  expect(box.size() == 6, "box");
  expect(d.field.set_height_numbers(file.array<double>("field_height")), "field");
  d.box = {{box[0], box[1], box[2]}, {box[3] != 0, box[4] != 0, box[5] != 0}};
  return found;
}

}  // namespace

Preamble read_preamble(const h5::Node& file, std::int64_t version) {
  constexpr std::array readers{read_version_1, read_version_2};
  static_assert(readers.size() == format_version, "every format version needs a reader");
  return readers.at(version - 1)(file);
}

void expect(bool sound, const char* what) {
  if (!sound) throw h5::Error(fmt::format("its {} makes no sense", what));
}

void write_description(const h5::Node& file, const sampling::Description& d) {
  file.set_word("format", "torsamp");
  file.set("format_version", format_version);
  file.set_word("program_version", std::string(support::program_version()));
  file.set<Whole>("dimensions", d.layout.grid.dimensions);
  file.set_word("symmetry", std::string(name_of(d.layout.grid.symmetry)));
  file.set<Whole>("bins", d.layout.grid.bins);
  file.set<Whole>("degree", d.layout.degree);
  file.set<Whole>("director_fold", d.layout.director_fold);
  file.set<Whole>("layers", d.layout.layers);
  file.set<Whole>("cages", d.layout.cages ? 1 : 0);
  file.set("temperature", d.temperature);
  file.set("boltzmann", d.boltzmann);
  file.set("interval", d.interval);
  file.set_word("time_unit", d.time_unit);
  file.set("shortest", d.shortest);
  file.set_word("torques", std::string(torque_names[static_cast<int>(d.torques)]));
  file.set<Whole>("has_energy", d.has_energy ? 1 : 0);
  file.set<Whole>("ideal", d.ideal ? 1 : 0);
  file.add_text("study", d.provenance);
  file.add_text("warnings", support::join(d.warnings, "\n"));

  std::vector<double> box(d.box.edges.begin(), d.box.edges.end());
  box.insert(box.end(), d.box.periodic.begin(), d.box.periodic.end());
  file.add_array("box", box, 3);

  std::string channels;
  for (const auto& channel : channel_shapes(d.layout)) channels += channel.name + "\n";
  file.add_text("channels", channels);

  std::string physics;
  for (const auto& [key, value] : d.physics) physics += fmt::format("{} = {}\n", key, value);
  file.add_text("physics", physics);

  std::vector<double> field;
  for (const auto& [m, n, cosine, sine] : d.field.terms) {
    field.insert(field.end(), {static_cast<double>(m), static_cast<double>(n), cosine, sine});
  }
  file.add_array("field", field, 4);
  file.add_array("field_height", d.field.height_numbers(), 1);
}

void write_plans(const h5::Node& file, const std::vector<Plan>& plans) {
  std::vector<Whole> rows;
  for (const auto& [seed, replicas, samples, steps] : plans) {
    rows.insert(rows.end(), {static_cast<Whole>(seed), replicas, samples, steps});
  }
  file.add_array("plans", rows, 4);
}

std::vector<Plan> read_plans(const h5::Node& file) {
  const auto rows = file.array<Whole>("plans");
  std::vector<Plan> plans;
  for (std::size_t k = 0; k + 3 < rows.size(); k += 4) {
    expect(rows[k + 1] <= support::max_replicas, "number of replicas");
    plans.push_back({static_cast<std::uint64_t>(rows[k]), rows[k + 1], rows[k + 2], rows[k + 3]});
  }
  return plans;
}

std::string group_name(const sampling::ReplicaId& id) {
  return fmt::format("{}-{:06}", id.seed, id.index);
}

void write_header(const h5::Node& group, const ReplicaHeader& header) {
  group.set("seed", header.id.seed);
  group.set("index", header.id.index);
  group.set("samples", header.samples);
  group.set("steps", header.steps);
  group.set("cpu_seconds", header.cpu_seconds);
  group.set_word("failure", header.failure);
}

ReplicaHeader read_header(const h5::Node& group) {
  return {{group.get<std::uint64_t>("seed"), group.get<Whole>("index")},
          group.get<Whole>("samples"),
          group.get<Whole>("steps"),
          group.get<double>("cpu_seconds"),
          group.word("failure")};
}

void write_state(const h5::Node& group, const Arrays& state, int dimensions) {
  const h5::Node arrays = group.add_group("state");
  for (const auto& [name, values] : state) {
    std::size_t columns = name == sampling::trace_array ? sampling::trace_columns : 0;
    if (name == configuration_array) columns = dimensions == 2 ? 3 : 6;
    arrays.add_array(name, values, columns);
  }
}

Arrays read_state(const h5::Node& group, std::string_view only) {
  const h5::Node arrays = group.child("state");
  Arrays state;
  for (const std::string& name : arrays.children()) {
    if (only.empty() || name == only) state[name] = arrays.array<double>(name);
  }
  return state;
}

}  // namespace torsamp::store
