#include "cli/analysis.hpp"
#include "cli/sources.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

statistics::Profile on_sphere(const Arguments& arguments, const statistics::Selection& data) {
  for (const char* option : {"bins", "bin-size", "derivative"}) {
    if (arguments.has(option)) support::refuse("--{} does not go with --sphere", option);
  }
  const auto sizes = support::split(arguments.required("sphere"), ",x");
  if (sizes.size() != 2) support::refuse("--sphere: give NTHETA,NPHI, such as 36,72");
  const auto thetas = support::parse_integer(sizes[0], "--sphere", 1, 2000);
  const auto phis = support::parse_integer(sizes[1], "--sphere", 1, support::max_bins / thetas);
  return statistics::sphere_profile(data, static_cast<int>(thetas), static_cast<int>(phis),
                                    arguments.has("non-negative"));
}

int print_profile(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  statistics::Cut cut = cut_of(arguments);
  cut.time = arguments.positive("time");
  cut.replica = arguments.integer("replica", 0, support::max_replicas);
  const auto sources = open_sources(arguments);
  const statistics::Selection data(*sources, cut);
  const auto profile =
      arguments.has("sphere")
          ? on_sphere(arguments, data)
          : statistics::profile(data, {bin_count(arguments, data.description().layout.grid),
                                       arguments.has("derivative"), arguments.has("non-negative")});
  tell(profile.remarks);
  print(table_of(profile), format);
  return exit_done;
}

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
    }),
    .run = print_profile,
});

}  // namespace
}  // namespace torsamp::cli
