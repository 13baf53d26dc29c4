#include "cli/analysis.hpp"

namespace torsamp::cli {
namespace {

const Registration balance_command({
    .name = "balance",
    .summary = "Print the diffusive, internal and external torque densities",
    .operands = "SOURCE...",
    .details = "Each is divided by the bulk density. In equilibrium their total is zero. The "
               "diffusive term is\na derivative of counting, so it needs coarse bins.",
    .example = "torsamp balance out --bins 100",
    .options = analysis_options({bins_option(), bin_size_option()}),
    .run = [](const Arguments& given, auto&) { return print_analysis("balance", given); },
});

}  // namespace
}  // namespace torsamp::cli
