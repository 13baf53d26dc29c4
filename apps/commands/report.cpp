#include <fmt/core.h>

#include "cli/sources.hpp"
#include "report/python.hpp"
#include "support/limits.hpp"

namespace torsamp::cli {
namespace {

int write_report(const Arguments& arguments, ensemble::World& /*world*/) {
  std::vector<std::string> words{"--output=" + arguments.required("output")};
  if (const auto bins = arguments.integer("bins", 1, support::max_bins)) {
    words.push_back(fmt::format("--bins={}", *bins));
  }
  for (const std::string option : {"discard", "reference"}) {
    if (const auto text = arguments.text(option)) words.push_back("--" + option + "=" + *text);
  }
  for (const std::string option : {"skip-damaged", "symmetrize", "watch", "force"}) {
    if (arguments.has(option)) words.push_back("--" + option);
  }
  words.emplace_back("--");
  words.insert(words.end(), arguments.operands().begin(), arguments.operands().end());
  become_python("report.command", words, "matplotlib");
}

const Registration report_command({
    .name = "report",
    .summary = "Write figures and one self-contained HTML page",
    .operands = "SOURCE...",
    .details =
        "Prints the page's path. Each figure is also saved as PDF and PNG, beside its data as "
        "CSV.\n"
        "Sources that differ in their physics are overlaid; a sweep's directory stands for its "
        "points.\nIt needs Python with NumPy and Matplotlib; $TORSAMP_PYTHON may name one.",
    .example = "torsamp report run -o run/report",
    .options = {{"output,o", "DIR",
                 "where to write (required); an earlier report there is refreshed"},
                {"bins", "N", "of the figure of f; default: the finest"},
                {"reference", "self|exact|PATH",
                 "as for error; default: exact for free rotors, otherwise self"},
                {"discard", "T|auto", "leave out the first T of each replica, or its transient"},
                {"symmetrize", "", "drop the odd modes about the mirror that field and box share"},
                skip_damaged_option(),
                {"watch", "", "keep the page current until the study is over"},
                {"force", "", "replace files that are not from an earlier report"}},
    .run = write_report,
});

}  // namespace
}  // namespace torsamp::cli
