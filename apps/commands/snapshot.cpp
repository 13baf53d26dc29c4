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

int write_snapshot(const Arguments& arguments, ensemble::World& /*world*/) {
  const bool csv = wants_csv(arguments);
  const auto wanted = arguments.integer("replica", 0, support::max_replicas);
  const auto output = arguments.has("output") ? arguments.new_output_file() : "";
  const store::Collection sources(arguments.operands(), arguments.has("skip-damaged"));
  const auto snapshot = analysis::snapshot(sources, wanted);
  for (const std::string& line : snapshot.notes) note(line);
  const std::string text = csv ? start_file(snapshot.configuration) : lammps_dump(snapshot);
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
