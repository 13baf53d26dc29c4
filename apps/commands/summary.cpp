#include "statistics/summary.hpp"

#include "cli/analysis.hpp"
#include "cli/sources.hpp"

namespace torsamp::cli {
namespace {

int print_summary(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  const auto sources = open_sources(arguments);
  const auto [rows, remarks] =
      statistics::summary(statistics::Selection(*sources, cut_of(arguments)));
  Table table{{"name", "value", "se"}};
  for (const auto& [name, measured] : rows)
    table.rows.push_back({name, measured.value, measured.se});
  tell(remarks);
  print(table, format);
  return exit_done;
}

const Registration summary_command({
    .name = "summary",
    .summary = "Print the energy, the order parameters and the diagnostics",
    .operands = "SOURCE...",
    .details = "Order parameters come from counting and, with _torque, from torques. A failed "
               "diagnostic is\nexplained on standard error.",
    .example = "torsamp summary out --discard 100",
    .options = analysis_options({}),
    .run = print_summary,
});

}  // namespace
}  // namespace torsamp::cli
