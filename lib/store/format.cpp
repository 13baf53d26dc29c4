#include "store/format.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace torsamp::store {
namespace {

using sampling::Block;
using Whole = std::int64_t;

constexpr std::array<std::string_view, 3> torque_names{"none", "total", "split"};

void expect(bool sound, const char* what) {
  if (!sound) throw h5::Error(fmt::format("its {} makes no sense", what));
}

// The arrays of a block that have a row in the file, by name, in the order of the checksum.
template <class AnyBlock>
auto rows_of(AnyBlock& block) {
  using Row = decltype(std::span(block.count));
  std::vector<std::pair<const char*, Row>> rows{{"count", block.count},
                                                {"internal", block.internal},
                                                {"external", block.external},
                                                {"order", block.order},
                                                {"order_torque", block.order_torque},
                                                {"harmonic_count", block.harmonic_count},
                                                {"harmonic_torque", block.harmonic_torque}};
  std::erase_if(rows, [](const auto& row) { return row.second.empty(); });
  return rows;
}

std::uint64_t checksum_of(const Block& block) {
  std::uint64_t sum = 0;
  for (const auto& [name, row] : rows_of(block)) sum = h5::checksum(std::as_bytes(row), sum);
  return sum;
}

}  // namespace

void write_description(const h5::Node& file, const sampling::Description& d) {
  file.set_word("format", "torsamp");
  file.set("format_version", format_version);
  file.set_word("program_version", std::string(support::program_version()));
  file.set<Whole>("dimensions", d.layout.grid.dimensions);
  file.set_word("symmetry", std::string(name_of(d.layout.grid.symmetry)));
  file.set<Whole>("bins", d.layout.grid.bins);
  file.set<Whole>("degree", d.layout.degree);
  file.set("temperature", d.temperature);
  file.set("interval", d.interval);
  file.set_word("time_unit", d.time_unit);
  file.set("shortest", d.shortest);
  file.set_word("torques", std::string(torque_names[static_cast<int>(d.torques)]));
  file.set<Whole>("has_energy", d.has_energy ? 1 : 0);
  file.set<Whole>("ideal", d.ideal ? 1 : 0);
  file.add_text("study", d.provenance);

  std::string physics;
  for (const auto& [key, value] : d.physics) physics += fmt::format("{} = {}\n", key, value);
  file.add_text("physics", physics);

  std::vector<double> field;
  for (const auto& [m, n, cosine, sine] : d.field.terms) {
    field.insert(field.end(), {static_cast<double>(m), static_cast<double>(n), cosine, sine});
  }
  file.add_array("field", field, 4);
}

sampling::Description read_description(const h5::Node& file) {
  const auto within = [&](const char* name, Whole least, Whole most) {
    const auto value = file.get<Whole>(name);
    expect(value >= least && value <= most, name);
    return value;
  };
  sampling::Description d;
  d.layout.grid.dimensions = static_cast<int>(within("dimensions", 2, 3));
  d.layout.grid.symmetry = sampling::parse_symmetry(file.word("symmetry"), "stored symmetry");
  d.layout.grid.bins = static_cast<int>(within("bins", 1, support::max_bins));
  d.layout.degree = static_cast<int>(within("degree", 0, support::max_degree));
  d.temperature = file.get<double>("temperature");
  d.interval = file.get<double>("interval");
  d.time_unit = file.word("time_unit");
  d.shortest = within("shortest", 1, support::max_steps);
  const auto* torques = std::ranges::find(torque_names, file.word("torques"));
  expect(torques != torque_names.end(), "kind of torques");
  d.torques = static_cast<sampling::Torques>(torques - torque_names.begin());
  d.has_energy = within("has_energy", 0, 1) == 1;
  d.ideal = within("ideal", 0, 1) == 1;
  d.provenance = file.text("study");

  for (const std::string& line : support::split(file.text("physics"), "\n")) {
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
    const std::size_t columns = dimensions == 2 ? 3 : 6;
    arrays.add_array(name, values, name == configuration_array ? columns : 0);
  }
}

Arrays read_state(const h5::Node& group) {
  const h5::Node arrays = group.child("state");
  Arrays state;
  for (const std::string& name : arrays.children()) state[name] = arrays.array<double>(name);
  return state;
}

void write_blocks(const h5::Node& group, const sampling::Layout& layout, std::size_t blocks,
                  const std::function<Block(std::size_t)>& block) {
  std::vector<h5::Node> sets;
  const Block empty(layout);
  for (const auto& [name, row] : rows_of(empty)) {
    sets.push_back(group.add_rows(name, blocks, row.size()));
  }
  std::vector<Whole> ends;
  std::vector<std::uint64_t> checksums;
  std::vector<double> orientations, energy;
  for (std::size_t k = 0; k < blocks; ++k) {
    const Block next = block(k);
    if (next.begin != (k == 0 ? 0 : ends.back()) || next.samples != next.end - next.begin) {
      throw std::logic_error("a replica's blocks must follow each other without gaps");
    }
    auto set = sets.begin();
    for (const auto& [name, row] : rows_of(next)) (set++)->write_row(k, row);
    ends.push_back(next.end);
    checksums.push_back(checksum_of(next));
    orientations.push_back(next.orientations);
    energy.push_back(next.energy);
  }
  for (h5::Node& set : sets) set.close();
  group.add_array("end", ends);
  group.add_array("block_crc32", checksums);
  group.add_array("orientations", orientations);
  group.add_array("energy", energy);
}

StoredBlocks::StoredBlocks(const h5::Node& group, const sampling::Layout& layout)
    : layout_(layout),
      ends_(group.array<Whole>("end")),
      checksums_(group.array<std::uint64_t>("block_crc32")),
      orientations_(group.array<double>("orientations")),
      energy_(group.array<double>("energy")) {
  expect(checksums_.size() == size() && orientations_.size() == size() &&
             energy_.size() == size() && begin(size()) == group.get<Whole>("samples"),
         "number of blocks");
  const Block empty(layout);
  for (const auto& [name, row] : rows_of(empty)) rows_.push_back(group.child(name));
}

Block StoredBlocks::read(std::size_t k) const {
  Block block(layout_, begin(k));
  block.end = ends_[k];
  block.samples = block.end - block.begin;
  block.orientations = orientations_[k];
  block.energy = energy_[k];
  auto set = rows_.begin();
  for (const auto& [name, row] : rows_of(block)) (set++)->read_row(k, row);
  if (checksum_of(block) != checksums_[k]) {
    throw h5::Error(fmt::format("the checksum of block {} is wrong", k));
  }
  return block;
}

}  // namespace torsamp::store
