#include <sys/resource.h>

#include <csignal>

#include "import/options.hpp"
#include "import/parts.hpp"
#include "import/sharing.hpp"
#include "statistics/summary.hpp"
#include "store/collection.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

using trajectory::Interpretation;
using trajectory::Trajectory;

volatile std::sig_atomic_t import_interrupted = 0;

// A dump with a file for each processor needs them all open at once.
void allow_many_open_files() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

// Looks at the start of each, so that a question comes before the long read.
std::vector<Interpretation> interpret_alike(const std::vector<Trajectory>& all,
                                            const std::vector<std::size_t>& share,
                                            const trajectory::Options& options) {
  const Interpretation first = interpret(all[0], options);
  support::require_memory(64 * block_bytes(first.description.layout), "this many --bins");
  std::vector<Interpretation> meanings;
  for (const std::size_t k : share) {
    meanings.push_back(k == 0 ? first : interpret(all[k], options));
    const auto found = differences(first.description, meanings.back().description);
    if (found.empty()) continue;
    support::refuse("{} and {} cannot be pooled: they differ in {}", trajectory::name_of(all[0]),
                    trajectory::name_of(all[k]), support::join(found, ", "));
  }
  return meanings;
}

int import_trajectories(const Arguments& arguments, ensemble::World& world) {
  allow_many_open_files();
  trajectory::Options options;
  trajectory::Notes notes;
  std::filesystem::path output;
  std::vector<Trajectory> all;
  world.together([&] {
    options = read_import_options(arguments);
    output = arguments.new_output_file();
    if (world.rank() != 0) return;
    for (const auto& file : arguments.operands()) {
      std::error_code ignored;
      if (equivalent(file, output, ignored)) support::refuse("--output is one of the inputs");
    }
    all = group_files(arguments.operands(), options, notes);
  });
  const auto share = share_out(all, world);
  std::vector<Interpretation> meanings;
  world.together([&] { meanings = interpret_alike(all, share, options); });

  // Leaving by an exception removes the parts.
  for (const int signal : {SIGINT, SIGTERM})
    std::signal(signal, [](int) { import_interrupted = 1; });
  const auto check_signal = [] {
    if (import_interrupted != 0) support::fail("interrupted; nothing was written");
  };
  const ImportParts parts(output, world);
  world.together([&] {
    for (std::size_t k = 0; k < share.size(); ++k) {
      parts.write(share[k], sample(all[share[k]], meanings[k], check_signal));
    }
  });
  world.together([&] {
    if (world.rank() != 0) return;
    parts.join(all, arguments.has("force"), notes);
    fmt::print(stderr, "{}", notes.text());
    note("wrote " + output.string());
    const store::Collection result({output});
    const auto remarks = statistics::summary(statistics::Selection(result)).remarks;
    for (const auto& text : remarks.warnings) warn(text);
  });
  return exit_done;
}

const Registration import_command({
    .name = "import",
    .summary = "Sample orientations and torques from LAMMPS dumps or HOOMD-blue GSD files",
    .operands = "FILE...",
    .details =
        "Each trajectory becomes one replica; under mpirun the ranks share them. Dumps may be\n"
        "gzipped, or come in one file for each step or processor. What was assumed is printed.",
    .example = "torsamp import run*.dump -o result.h5 --temperature 0.5 --body-axis z --skip 100",
    .options = import_options(),
    .parallel = true,
    .run = import_trajectories,
});

}  // namespace
}  // namespace torsamp::cli
