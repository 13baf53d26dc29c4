#include "statistics/plan.hpp"

#include "cli/analysis.hpp"
#include "cli/sources.hpp"

namespace torsamp::cli {
namespace {

int print_forecast(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  const auto target = arguments.positive("target-error");
  const auto sources = open_sources(arguments);
  const statistics::Selection data(*sources, cut_of(arguments));
  const OpenReference reference(arguments);
  const auto [rows, remarks] = statistics::plan(
      data, reference.choice, bin_count(arguments, data.description().layout.grid), target);
  Table table{{"estimator", "bins", "a", "a_se", "gain", "time", "core_hours", "best_bins",
               "best_bin_size", "best_time"}};
  for (const auto& row : rows) {
    table.rows.push_back({row.estimator, std::int64_t{row.bins}, row.a.value, row.a.se, row.gain,
                          row.time, row.core_hours, row.best_bins, row.best_bin_size,
                          row.best_time});
  }
  tell(remarks);
  print(table, format);
  return exit_done;
}

const Registration plan_command({
    .name = "plan",
    .summary = "Fit delta = a/t to a pilot run, and forecast the cost of a wanted delta",
    .operands = "SOURCE...",
    .details = "gain is over counting on the same bins. time is that of all replicas together. The "
               "best_ columns\ngive the bins with which counting resolves f soonest.",
    .example = "torsamp plan pilot --target-error 1e-7",
    .options = analysis_options({
        {"target-error", "X", "the wanted delta, for time and core_hours"},
        bins_option(),
        bin_size_option(),
        reference_option(),
    }),
    .run = print_forecast,
});

}  // namespace
}  // namespace torsamp::cli
