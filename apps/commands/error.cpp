#include "cli/analysis.hpp"

namespace torsamp::cli {
namespace {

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
        {"joint", "NZ,NANGLE|all", "measure rho(z, angle) on that grid; may be repeated", true},
        symmetrize_option(),
    }),
    .run = [](const Arguments& given, auto&) { return print_analysis("error", given); },
});

}  // namespace
}  // namespace torsamp::cli
