#include "support/error.hpp"
#include "cli/analysis.hpp"
#include "cli/sources.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

int print_error(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  const auto sources = open_sources(arguments);
  const statistics::Selection data(*sources, cut_of(arguments));
  const OpenReference reference(arguments);
  statistics::DeltaOptions options{reference.choice};
  for (const auto& text : arguments.list("time")) {
    options.times.push_back(support::parse_number(text, "--time"));
  }
  options.sphere = arguments.has("sphere");
  if (options.sphere && (arguments.has("bins") || arguments.has("bin-size"))) {
    support::refuse("--sphere has no bins: its delta is over all the sampled harmonics");
  }
  options.all_bins =
      support::lower(arguments.text("bins").value_or("")) == "all" && !arguments.has("bin-size");
  if (!options.all_bins) options.bins = bin_counts(arguments, data.description().layout.grid);

  const auto [rows, remarks] = statistics::deltas(data, options);
  Table table{
      {"estimator", "time", "bins", "bin_size", "delta", "delta_se", "delta_resolved", "windows"}};
  for (const auto& row : rows) {
    table.rows.push_back({row.estimator, row.time, std::int64_t{row.bins}, row.bin_size,
                          row.delta.value, row.delta.se, row.delta.value + row.unresolved,
                          row.windows});
  }
  tell(remarks);
  print(table, format);
  return exit_done;
}

const Registration error_command({
    .name = "error",
    .summary = "Print each estimator's error delta against sampling time and bin size",
    .operands = "SOURCE...",
    .details = "delta is the integrated square of f minus the reference, averaged over windows of "
               "each time.\ndelta_resolved adds what the bins are too coarse to show.",
    .example = "torsamp error out --time 100 --bins all",
    .options = analysis_options({
        reference_option(),
        {"time", "T,...", "window lengths; default: 1, 2, 5, 10, ... times the shortest"},
        {"bins", "N,...|all", "divisors of the finest grid; default: the finest"},
        bin_size_option(),
        {"sphere", "", "measure f(theta, phi) over the whole sphere; needs a degree"},
    }),
    .run = print_error,
});

}  // namespace
}  // namespace torsamp::cli
