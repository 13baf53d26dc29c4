#include "cli/analysis.hpp"

#include <algorithm>

#include "analysis/analysis.hpp"
#include "cli/sources.hpp"

namespace torsamp::cli {

std::vector<Option> analysis_options(std::vector<Option> own) {
  own.insert(own.end(), {{"discard", "T", "leave out the first T of each replica"},
                         skip_damaged_option(),
                         format_option()});
  return own;
}

Option bins_option() { return {"bins", "N", "a divisor of the finest grid; default: the finest"}; }

Option bin_size_option() { return {"bin-size", "ANGLE", "in place of --bins, such as 1e-3pi"}; }

Option reference_option() {
  return {"reference", "self|exact|PATH",
          "the data (default), exp(-V/kT), or another source or a CSV profile"};
}

int print_analysis(const std::string& name, const Arguments& arguments) {
  const Format format = format_of(arguments);
  analysis::Options options;
  for (const Option& option : std::ranges::find(commands(), name, &Command::name)->options) {
    if (const auto text = arguments.text(option.name)) options[option.name] = *text;
  }
  options.erase("format");
  const bool skip_damaged = options.erase("skip-damaged") > 0;
  analysis::Analysis analysis(arguments.operands(), skip_damaged);
  if (analysis.data().size() == 0) std::ranges::for_each(analysis.notes(), note);
  const Table table = analysis.table(name, options);
  std::ranges::for_each(table.notes, note);
  std::ranges::for_each(table.warnings, warn);
  print(table, format);
  return exit_done;
}

}  // namespace torsamp::cli
