#include "campaign/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <sstream>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::campaign {
namespace {

bool is_job_id(const std::string& text) {
  return !text.empty() && text.find_first_not_of("0123456789") == text.npos;
}

// Inside a job, SLURM's variables describe that job, and srun in the new one would obey them.
bool describes_this_job(std::string_view name) {
  const bool setting =
      name.starts_with("SLURM_CONF") || name == "SLURM_JWT" || name == "SLURM_MPI_TYPE";
  return name.starts_with("SLURM_") && !setting && !variable("SLURM_JOB_ID").empty();
}

// The options carry the user's choice of clusters and of tasks, to the jobs that they are meant
// for.
bool hidden_from_slurm(std::string_view name) {
  return name == "SLURM_CLUSTERS" || name == "SBATCH_CLUSTERS" || name == "SBATCH_ARRAY_INX" ||
         name.starts_with("SQUEUE_") || describes_this_job(name);
}

Finished ask_slurm(const Words& command) {
  if (!find_program(command[0])) {
    support::refuse("SLURM's {} was not found; --print shows the scripts", command[0]);
  }
  return run_program(command, hidden_from_slurm);
}

}  // namespace

std::vector<QueueEntry> read_queue(const std::string& clusters) {
  Words command{"squeue", "--noheader", "--array", "--all", "--format=%F %K %T %o"};
  command.push_back(fmt::format("--user={}", getuid()));
  if (!clusters.empty()) command.push_back("--clusters=" + clusters);
  const Finished squeue = ask_slurm(command);
  if (!squeue.succeeded) {
    support::fail("cannot reach SLURM's controller{} ({})",
                  clusters.empty() ? "" : " for " + support::quote(clusters),
                  squeue.errors.empty() ? "squeue failed" : squeue.errors.back());
  }
  std::vector<QueueEntry> entries;
  for (const std::string& line : squeue.output) {
    std::istringstream fields(line);
    std::string job, task, state, script;
    std::getline(fields >> job >> task >> state >> std::ws, script);
    if (!is_job_id(job)) continue;  // such as the heading "CLUSTER: name"
    entries.push_back({job, std::atoll(task.c_str()), state == "COMPLETING", script});
  }
  return entries;
}

Accepted submit_script(const Script& script, const std::filesystem::path& path) {
  support::replace_text(path, script.text());
  Words command{"sbatch", "--parsable"};
  for (const Words& line : script.options) command.insert(command.end(), line.begin(), line.end());
  command.push_back(path);
  const Finished sbatch = ask_slurm(command);
  const std::string said = sbatch.errors.empty() ? "" : ": " + support::join(sbatch.errors, "; ");
  if (!sbatch.succeeded) support::fail("sbatch failed on {}{}", path.string(), said);

  // The answer is "JOB" or "JOB;CLUSTER". A site's wrapper may print other lines around it.
  for (const std::string& line : sbatch.output) {
    const Words answer = support::split(line, ";");
    if (is_job_id(answer[0])) return {answer[0], answer.size() > 1 ? answer[1] : "", sbatch.errors};
  }
  support::fail("sbatch gave no job id, so nothing more is submitted{}", said);
}

}  // namespace torsamp::campaign
