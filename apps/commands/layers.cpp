#include "cli/analysis.hpp"

namespace torsamp::cli {
namespace {

const Registration layers_command({
    .name = "layers",
    .summary = "Print the density and the order against the position along the last axis",
    .operands = "SOURCE...",
    .details =
        "The data need sampling.layers or import --layers. The order is <P2> about the z axis, "
        "or in a\nplane <cos 2 phi>.",
    .example = "torsamp layers slit --layers 90",
    .options = analysis_options({{"layers", "N", "a divisor of the sampled layers; default: all"}}),
    .run = [](const Arguments& given, auto&) { return print_analysis("layers", given); },
});

}  // namespace
}  // namespace torsamp::cli
