#include "cli/analysis.hpp"

namespace torsamp::cli {
namespace {

const Registration profile_command({
    .name = "profile",
    .summary = "Print the distribution f from each estimator, with error bars",
    .operands = "SOURCE...",
    .details =
        "Angles are radians, at bin centres. Twice an _se column covers the truth about 95 % "
        "of the time.",
    .example = "torsamp profile out --bins 100 --time 10",
    .options = analysis_options({
        bins_option(),
        bin_size_option(),
        {"time", "T", "use each replica's samples up to time T"},
        {"replica", "K", "use only this replica, counting from 0"},
        {"derivative", "", "print df/dangle, by central differences"},
        {"non-negative", "", "make every estimator non-negative and normalised, as spectral is"},
        {"sphere", "NTHETA,NPHI", "print f(theta, phi) at so many points; needs a degree"},
        {"joint", "NZ,NANGLE", "print rho(z, angle) on so many layers and bins; needs layers"},
        symmetrize_option(),
    }),
    .run = [](const Arguments& given, auto&) { return print_analysis("profile", given); },
});

}  // namespace
}  // namespace torsamp::cli
