#include <sys/resource.h>

#include <csignal>

#include "analysis/analysis.hpp"
#include "import/options.hpp"
#include "import/parts.hpp"
#include "import/sharing.hpp"
#include "report/python.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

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
  support::require_memory(64 * block_bytes(first.description.layout),
                          "this many --bins and --layers");
  std::vector<Interpretation> meanings;
  for (const std::size_t k : share) {
    meanings.push_back(k == 0 ? first : interpret(all[k], options));
    check_poolable(all[0], first.description, all[k], meanings.back().description);
  }
  return meanings;
}

// MDAnalysis reads the other molecular formats, and feeds the same stages through the library.
[[noreturn]] void import_through_mdanalysis(const Arguments& arguments) {
  std::vector<std::string> words;
  for (const Option& option : import_options()) {
    const std::string name = option.name.substr(0, option.name.find(','));
    if (!arguments.has(name)) continue;
    words.push_back(option.value.empty() ? "--" + name
                                         : fmt::format("--{}={}", name, arguments.required(name)));
  }
  words.emplace_back("--");
  words.insert(words.end(), arguments.operands().begin(), arguments.operands().end());
  become_python("molecules.command", words, "MDAnalysis");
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
    if (arguments.has("topology")) {
      if (world.size() > 1) support::refuse("--topology works on one rank; leave out mpirun");
      import_through_mdanalysis(arguments);
    }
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
    const auto summary = analysis::Analysis(std::vector{output}).table("summary");
    for (const auto& text : summary.warnings) warn(text);
  });
  return exit_done;
}

const Registration import_command({
    .name = "import",
    .summary = "Sample orientations and torques from trajectories of LAMMPS, HOOMD-blue and others",
    .operands = "FILE...",
    .details =
        "Each trajectory becomes one replica; under mpirun the ranks share them. Dumps may be\n"
        "gzipped, or come in one file for each step or processor. What was assumed is printed,\n"
        "and every guess is kept as a warning. Molecules need --from and --to, --dipole or "
        "--normal.",
    .example = "torsamp import run*.dump -o result.h5 --temperature 0.5 --body-axis z --skip 100",
    .options = import_options(),
    .parallel = true,
    .run = import_trajectories,
});

}  // namespace
}  // namespace torsamp::cli
