#include "cli/analysis.hpp"

namespace torsamp::cli {
namespace {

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
        {"joint", "NZ,NANGLE", "plan for rho(z, angle) on that grid; needs layers"},
        symmetrize_option(),
    }),
    .run = [](const Arguments& given, auto&) { return print_analysis("plan", given); },
});

}  // namespace
}  // namespace torsamp::cli
