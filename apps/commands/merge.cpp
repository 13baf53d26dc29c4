#include <fmt/core.h>

#include "cli/sources.hpp"

namespace torsamp::cli {
namespace {

int merge(const Arguments& arguments, ensemble::World& /*world*/) {
  const auto output = arguments.new_output_file();
  const auto sources = open_sources(arguments);
  sources->write(output);
  note(fmt::format("wrote {} with {} replica{}", output.string(), sources->size(),
                   sources->size() == 1 ? "" : "s"));
  return exit_done;
}

const Registration merge_command({
    .name = "merge",
    .summary = "Join runs and result files into one self-contained file",
    .operands = "SOURCE...",
    .details =
        "Sources may be unfinished and in any order. A replica given twice counts once, and the\n"
        "longer copy wins. Other seeds add. Other physics is refused.",
    .example = "torsamp merge monday friday.h5 -o all.h5",
    .options = {{"output,o", "FILE.h5", "the file to write (required)"},
                {"force", "", "replace it if it exists"},
                skip_damaged_option()},
    .run = merge,
});

}  // namespace
}  // namespace torsamp::cli
