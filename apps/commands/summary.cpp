#include "cli/analysis.hpp"

namespace torsamp::cli {
namespace {

const Registration summary_command({
    .name = "summary",
    .summary = "Print the energy, the order parameters and the diagnostics",
    .operands = "SOURCE...",
    .details = "Order parameters come from counting and, with _torque, from torques. A failed "
               "diagnostic is\nexplained on standard error.",
    .example = "torsamp summary out --discard 100",
    .options = analysis_options({}),
    .run = [](const Arguments& given, auto&) { return print_analysis("summary", given); },
});

}  // namespace
}  // namespace torsamp::cli
