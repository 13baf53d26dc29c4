#include "cli/analysis.hpp"

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <algorithm>

#include "analysis/analysis.hpp"
#include "analysis/sweep.hpp"
#include "cli/sources.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

// Each replica's blocks take the place of the last one's. Left to itself, glibc would hand their
// pages back to the kernel in between, and fault them in again.
void keep_freed_memory() {
#ifdef M_TRIM_THRESHOLD
  constexpr int megabyte = 1 << 20;
  mallopt(M_TRIM_THRESHOLD, 256 * megabyte);
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
#endif
}

}  // namespace

std::vector<Option> analysis_options(std::vector<Option> own) {
  own.insert(own.end(),
             {{"discard", "T|auto", "leave out the first T of each replica, or the transient"},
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

Option symmetrize_option() {
  return {"symmetrize", "", "drop the modes that are odd about a mirror of both field and box"};
}

int print_analysis(const std::string& name, const Arguments& arguments) {
  const Format format = format_of(arguments);
  analysis::Options options;
  for (const Option& option : std::ranges::find(commands(), name, &Command::name)->options) {
    if (arguments.has(option.name))
      options[option.name] = support::join(arguments.all(option.name), ",");
  }
  options.erase("format");
  const bool skip_damaged = options.erase("skip-damaged") > 0;
  keep_freed_memory();
  auto table = analysis::sweep_table(arguments.operands(), skip_damaged, name, options);
  if (!table) {
    analysis::Analysis analysis(arguments.operands(), skip_damaged);
    if (analysis.data().size() == 0) std::ranges::for_each(analysis.notes(), note);
    table = analysis.table(name, options);
  }
  std::ranges::for_each(table->notes, note);
  std::ranges::for_each(table->warnings, warn);
  print(*table, format);
  return exit_done;
}

}  // namespace torsamp::cli
