#include <cstdio>

#include "cli/sources.hpp"
#include "report/bodies.hpp"
#include "support/error.hpp"
#include "support/files.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

bool wants_csv(const Arguments& arguments) {
  const bool named = support::lower(arguments.text("output").value_or("")).ends_with(".csv");
  const auto format = support::lower(arguments.text("format").value_or(named ? "csv" : "dump"));
  if (format != "csv" && format != "dump") {
    support::refuse("--format: {} is neither dump nor csv", support::quote(format));
  }
  return format == "csv";
}

// Replicas are numbered as `profile` numbers them. By default it is the one that has come furthest.
store::ReplicaHeader chosen_replica(const store::Collection& sources,
                                    std::optional<std::int64_t> wanted) {
  const auto& all = sources.headers();
  const bool one_seed = all.empty() || all.front().id.seed == all.back().id.seed;
  const store::ReplicaHeader* chosen = nullptr;
  std::vector<std::int64_t> numbers;
  for (const auto& header : all) {
    if (!header.failure.empty() || (one_seed ? header.steps : header.samples) == 0) continue;
    numbers.push_back(one_seed ? header.id.index : std::ssize(numbers));
    if (wanted ? numbers.back() == *wanted : chosen == nullptr || header.steps > chosen->steps) {
      chosen = &header;
    }
  }
  if (numbers.empty()) support::fail("no replica has a configuration yet; see `torsamp status`");
  if (chosen == nullptr) {
    support::refuse("--replica: {} has no configuration; these have: {}", *wanted,
                    support::format_ranges(numbers));
  }
  return *chosen;
}

int write_snapshot(const Arguments& arguments, ensemble::World& /*world*/) {
  const bool csv = wants_csv(arguments);
  const auto wanted = arguments.integer("replica", 0, support::max_replicas);
  const auto output = arguments.has("output") ? arguments.new_output_file() : "";
  const store::Collection sources(arguments.operands(), arguments.has("skip-damaged"));
  const auto& description = sources.description();
  if (!description.physics.contains("system.model")) {
    support::refuse("an import keeps no positions; open the trajectory itself");
  }
  const auto replica = chosen_replica(sources, wanted);
  if (replica.samples == 0) note("this replica is still equilibrating");
  const study::Configuration configuration{description.layout.grid.dimensions,
                                           sources.state(replica.id)[store::configuration_array]};
  if (configuration.size() == 0) support::fail("the replica's configuration was not stored");

  const std::string text =
      csv ? start_file(configuration) : lammps_dump(configuration, description, replica.steps);
  if (!output.empty()) {
    support::replace_text(output, text);
  } else if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    support::fail("cannot write to standard output");
  }
  return exit_done;
}

const Registration snapshot_command({
    .name = "snapshot",
    .summary = "Export a replica's last configuration, for OVITO or for system.start",
    .operands = "SOURCE...",
    .details = "A LAMMPS dump has the bodies' shapes and orientations. A CSV file can start a run.",
    .example = "torsamp snapshot run -o last.dump",
    .options = {{"output,o", "FILE", "default: standard output"},
                {"format", "dump|csv", "default: csv if FILE ends in .csv, otherwise dump"},
                {"replica", "K", "counting from 0; default: the one that has come furthest"},
                {"force", "", "replace FILE if it exists"},
                skip_damaged_option()},
    .run = write_snapshot,
});

}  // namespace
}  // namespace torsamp::cli
