#include "campaign/scripts.hpp"

#include <algorithm>
#include <cctype>
#include <cinttypes>
#include <cstdio>

#include "support/error.hpp"

namespace torsamp::campaign {
namespace {

constexpr const char* task_steps = R"sh(
first=$((SLURM_ARRAY_TASK_ID * replicas / tasks))
last=$(((SLURM_ARRAY_TASK_ID + 1) * replicas / tasks - 1))
task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID

# A job that is submitted from a launcher's shell inherits the variables of that launch.
if [[ -n $PMI_RANK$PMIX_RANK$PALS_RANKID$OMPI_COMM_WORLD_SIZE ]]; then
    unset "${!PMI_@}" "${!PALS_@}" "${!OMPI_COMM_WORLD_@}" OMPI_UNIVERSE_SIZE OMPI_MCA_pmix \
        "${!OMPI_MCA_ess@}" "${!OMPI_MCA_orte_@}"
    for name in "${!PMIX_@}"; do
        [[ $name == PMIX_MCA_* || $name == PMIX_INSTALL_PREFIX ]] || unset "$name"
    done
fi
# These would hide this task from squeue.
unset "${!SQUEUE_@}" SLURM_CLUSTERS

# Ranks leave together. If one is killed, srun would let the others wait for it until the time limit.
export SLURM_WAIT=${SLURM_WAIT:-30}

# Only a launcher in the background can be told of a signal. It passes USR1 on to its ranks.
warned=false ended=false
trap 'warned=true; kill -USR1 $! 2>/dev/null' USR1
trap 'ended=true; kill -USR1 $! 2>/dev/null' TERM
"${run[@]}" --replica-range "$first-$last" &
while kill -0 $! 2>/dev/null; do wait $!; done
wait $!
status=$?

# 75 is "stopped with everything saved"; over 128, the warning came before the run could catch it.
if ! $ended && { ((status == 75)) || { $warned && ((status > 128)); }; } &&
    [[ $(squeue --noheader --format=%T --jobs="$task") == RUNNING ]]; then
    scontrol requeue "$task"
fi
exit "$status"
)sh";

constexpr const char* merge_steps = R"sh(
sources=("$directory")
# An earlier result goes in as well, so that replacing it can lose nothing.
if [[ -e $directory/result.h5 ]]; then sources+=("$directory/result.h5"); fi
exec "$torsamp" merge "${sources[@]}" -o "$directory/result.h5" --force
)sh";

std::string replaced(std::string_view text, char old, std::string_view replacement) {
  std::string result;
  for (const char& c : text) result += c == old ? replacement : std::string_view(&c, 1);
  return result;
}

bool needs_no_quotes(std::string_view word) {
  return !word.empty() && std::ranges::all_of(word, [](char c) {
    return std::isalnum(c & 0xFF) != 0 ||
           std::string_view("_=/.,:%@+-").find(c) != std::string::npos;
  });
}

std::string shell_word(const std::string& word) {
  return needs_no_quotes(word) ? word : "'" + replaced(word, '\'', R"('\'')") + "'";
}

// sbatch reads #SBATCH lines by rules of its own, in which a backslash always escapes.
std::string directive_word(const std::string& word) {
  if (needs_no_quotes(word)) return word;
  return '"' + replaced(replaced(word, '\\', R"(\\)"), '"', R"(\")") + '"';
}

}  // namespace

std::string Script::text() const {
  std::string head = "#!/bin/bash\n";
  for (const Words& line : options) {
    if (line.empty()) continue;
    head += "#SBATCH";
    for (const std::string& word : line) head += " " + directive_word(word);
    head += "\n";
  }
  return head + "\n" + body;
}

std::string task_body(const Words& command, const Shares& shares) {
  std::string line;
  for (const std::string& word : command) line += (line.empty() ? "" : " ") + shell_word(word);
  return fmt::format("replicas={} tasks={}\nrun=({}){}", shares.replicas, shares.tasks, line,
                     task_steps);
}

std::optional<Shares> shares_in(const std::string& script) {
  const auto line = script.find("\nreplicas=");
  Shares shares;
  if (line == script.npos ||
      std::sscanf(&script[line], " replicas=%" SCNd64 " tasks=%" SCNd64, &shares.replicas,
                  &shares.tasks) != 2 ||
      shares.tasks < 1) {
    return std::nullopt;
  }
  return shares;
}

std::string merge_body(const std::filesystem::path& program,
                       const std::filesystem::path& directory) {
  return fmt::format("torsamp={}\ndirectory={}{}", shell_word(program), shell_word(directory),
                     merge_steps);
}

// SLURM expands % in a log's name, unless the name has a backslash, which it then wants doubled.
std::string log_option(const std::filesystem::path& folder, const std::string& name, bool by_task) {
  const std::string& path = folder.native();
  if (path.find('\\') != path.npos) {
    return fmt::format("--output={}/{}.log", replaced(path, '\\', R"(\\)"), name);
  }
  return fmt::format("--output={}/{}{}.log", replaced(path, '%', "%%"), name, by_task ? "-%a" : "");
}

}  // namespace torsamp::campaign
