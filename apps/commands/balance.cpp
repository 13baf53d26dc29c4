#include "statistics/balance.hpp"

#include "cli/analysis.hpp"
#include "cli/sources.hpp"

namespace torsamp::cli {
namespace {

int print_balance(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  const auto sources = open_sources(arguments);
  const statistics::Selection data(*sources, cut_of(arguments));
  const auto terms =
      statistics::balance(data, bin_count(arguments, data.description().layout.grid));
  tell(terms.remarks);
  print(table_of(terms), format);
  return exit_done;
}

const Registration balance_command({
    .name = "balance",
    .summary = "Print the diffusive, internal and external torque densities",
    .operands = "SOURCE...",
    .details = "Each is divided by the bulk density. In equilibrium their total is zero. The "
               "diffusive term is\na derivative of counting, so it needs coarse bins.",
    .example = "torsamp balance out --bins 100",
    .options = analysis_options({bins_option(), bin_size_option()}),
    .run = print_balance,
});

}  // namespace
}  // namespace torsamp::cli
