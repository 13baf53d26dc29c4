#include "physics/forces.hpp"

#include "cli/table.hpp"
#include "physics/simulation.hpp"

namespace torsamp::cli {
namespace {

int forces(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  const auto study = study::read_study_for(arguments.operands()[1], arguments.operands()[0],
                                           arguments.overrides(), physics::models());
  Table table{.columns = {"energy", "fx", "fy", "fz", "tx", "ty", "tz"}};
  if (study.system.dimensions == 2) table.columns = {"energy", "fx", "fy", "tz"};
  for (const auto& row : physics::forces_at_start(study, physics::check(study))) {
    table.rows.emplace_back(row.begin(), row.end());
  }
  print(table, format);
  return exit_done;
}

const Registration forces_command({
    .name = "forces",
    .summary = "Print each particle's energy, force and torque in one configuration",
    .operands = "STUDY CONFIG.csv",
    .details =
        "CONFIG.csv has the columns x,y,phi or x,y,z,ux,uy,uz, and sets the particle count. The\n"
        "values come from the kernel that `run` uses and include the field and the walls. A\n"
        "particle's energy holds half of each of its pairs'.",
    .example = "torsamp forces study.ini snapshot.csv --dynamics.precision=double",
    .options = {format_option()},
    .study_keys = true,
    .run = forces,
});

}  // namespace
}  // namespace torsamp::cli
