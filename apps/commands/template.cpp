#include <fmt/core.h>

#include "cli/command.hpp"
#include "physics/simulation.hpp"

namespace torsamp::cli {
namespace {

int print_template(const Arguments& /*arguments*/, ensemble::World& /*world*/) {
  const study::Overrides example{
      {"system.model", "rectangles"}, {"system.particles", "64"},
      {"system.box", "100 100"},      {"system.field", "-0.5*cos(phi)^2"},
      {"rectangles.length", "10"},    {"rectangles.width", "2"},
      {"dynamics.time-step", "auto"}, {"sampling.equilibration", "200"},
      {"sampling.time", "1e3"},       {"ensemble.replicas", "8"}};
  fmt::print("# A short study of dilute rectangles. Keys behind a # show their defaults.\n{}",
             study::commented_study(example, physics::models()));
  return exit_done;
}

const Registration template_command({
    .name = "template",
    .summary = "Print a commented study to start from",
    .example = "torsamp template > study.ini",
    .run = print_template,
});

}  // namespace
}  // namespace torsamp::cli
