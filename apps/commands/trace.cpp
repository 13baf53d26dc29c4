#include "cli/analysis.hpp"

namespace torsamp::cli {
namespace {

const Registration trace_command({
    .name = "trace",
    .summary = "Print each replica's energy and order against time, to see its equilibration",
    .operands = "SOURCE...",
    .details =
        "Equilibration has negative times. The pressure and the density are printed where they "
        "vary.\nThe points thin out as a run grows.",
    .example = "torsamp trace out > trace.csv",
    .options = analysis_options({}),
    .run = [](const Arguments& given, auto&) { return print_analysis("trace", given); },
});

}  // namespace
}  // namespace torsamp::cli
