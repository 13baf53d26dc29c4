#include "campaign/submit.hpp"

#include "campaign/sweep.hpp"
#include "cli/command.hpp"
#include "ensemble/cost.hpp"
#include "physics/simulation.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

namespace fs = std::filesystem;
using campaign::Words;

// Links are kept, since they may be what the compute nodes know a file system by.
fs::path path_for_jobs(const fs::path& path) {
  const fs::path whole = absolute(path), normal = whole.lexically_normal();
  const bool same = weakly_canonical(whole) == weakly_canonical(normal);  // not so for link/..
  const fs::path chosen = same ? normal : weakly_canonical(whole);
  if (chosen.native().find('\n') != std::string::npos) {
    support::refuse("{} holds a line break, which SLURM cannot take",
                    support::quote(chosen.string()));
  }
  return chosen.has_filename() ? chosen : chosen.parent_path();
}

fs::path program_for_jobs() {
  const std::string named = campaign::variable("TORSAMP");
  if (named.empty()) return fs::read_symlink("/proc/self/exe");
  const auto found = campaign::find_program(named);
  if (!found) support::refuse("$TORSAMP is {}, which cannot be run", support::quote(named));
  return path_for_jobs(*found);
}

Words launcher_words(const std::string& text, std::int64_t ranks) {
  Words words = support::split(text, " \t");
  std::erase(words, "");
  const bool plain_srun = words == Words{"srun"} || (words.empty() && ranks > 1);
  return plain_srun ? Words{"srun", "--mpi=pmix"} : words;
}

// They are checked here, or a slip would show only when the tasks start.
Words options_for_run(const Arguments& arguments) {
  arguments.positive("target-error");
  arguments.duration("checkpoint-every");
  arguments.duration("max-wall-time");
  arguments.integer("group-size", 1, support::max_replicas);
  Words words;
  for (const char* name : {"target-error", "checkpoint-every", "max-wall-time", "group-size"}) {
    if (const auto value = arguments.text(name))
      words.push_back(fmt::format("--{}={}", name, *value));
  }
  return words;
}

campaign::SubmitRequest read_request(const Arguments& arguments) {
  const auto count = [&](const char* name) {
    return arguments.integer(name, 1, support::max_replicas);
  };
  arguments.required("tasks");
  campaign::SubmitRequest request{.program = program_for_jobs(),
                                  .tasks = count("tasks").value_or(1),
                                  .ranks = count("ranks").value_or(1),
                                  .throttle = count("throttle"),
                                  .run_options = options_for_run(arguments)};
  request.launcher = launcher_words(arguments.text("launcher").value_or(""), request.ranks);
  request.sbatch = campaign::read_sbatch_options(arguments.passed_on(), request.tasks);
  if (request.throttle && request.sbatch.throttle) {
    support::refuse("--throttle and the % of --array are the same thing; give one of them");
  }
  if (!request.throttle) request.throttle = request.sbatch.throttle;
  return request;
}

struct CheckedPoint {
  ensemble::Job job;
  Words study_words;  // the study and its overrides, as `run` takes them
  double seconds_per_step = 0;
};

CheckedPoint check_point(const Arguments& arguments, const campaign::Point& point) {
  auto overrides = arguments.overrides();
  overrides.insert(overrides.end(), point.settings.begin(), point.settings.end());
  const fs::path file = arguments.operands()[0];
  CheckedPoint checked{
      {study::read_study(file, overrides, physics::models()), path_for_jobs(point.directory)},
      {path_for_jobs(file).string()}};
  for (const auto& [key, value] : overrides) {
    checked.study_words.push_back(fmt::format("--{}={}", key, value));
  }
  checked.job.target_error = arguments.positive("target-error");
  for (const std::string& warning : ensemble::remaining_work(checked.job).warnings) warn(warning);
  checked.seconds_per_step = ensemble::measure_cost(checked.job).seconds_per_step;
  return checked;
}

// All points are checked before any is submitted.
std::vector<CheckedPoint> check_sweep(const Arguments& arguments) {
  const fs::path root = arguments.required("output");
  const campaign::Sweep sweep = campaign::plan_sweep(root, arguments.all("vary"));
  if (const auto warning = campaign::hidden_points(root, sweep)) warn(*warning);
  std::vector<CheckedPoint> points;
  std::vector<study::Study> studies;
  for (const campaign::Point& point : sweep.points) {
    const std::string place = point.settings.empty() ? "" : point.label() + ": ";
    try {
      points.push_back(check_point(arguments, point));
      studies.push_back(points.back().job.study);
    } catch (const support::InputError& error) {
      support::refuse("{}{}", place, error.what());
    } catch (const std::runtime_error& error) {
      support::fail("{}{}", place, error.what());
    }
  }
  if (const auto warning = study::ignored_keys(studies)) warn(*warning);
  return points;
}

void note_idle_cores(const campaign::SubmitRequest& request, std::int64_t replicas) {
  const std::int64_t busy = std::min(request.tasks, replicas);
  if (busy < request.tasks)
    note(fmt::format("{} replicas keep only {} tasks busy", replicas, busy));
  if (busy * request.ranks > replicas) note("some ranks will idle, for want of replicas");
}

void print_result(const std::string& line) {
  fmt::print("{}\n", line);
  std::fflush(stdout);
}

int submit(const Arguments& arguments, ensemble::World& /*world*/) {
  const campaign::SubmitRequest request = read_request(arguments);
  auto points = check_sweep(arguments);
  std::optional<campaign::Submitter> submitter;
  if (!arguments.has("print"))
    submitter.emplace(request, campaign::Messages{print_result, note, warn});

  for (CheckedPoint& point : points) {
    ensemble::Job& job = point.job;
    ensemble::Remaining left;
    const campaign::Work work{.directory = job.directory.root(),
                              .replicas = job.plan.replicas,
                              .study = [&] { return job.study.resolved; },
                              .unfinished =
                                  [&] {
                                    left = ensemble::remaining_work(job);
                                    return left.replicas;
                                  },
                              .lay_out = [&] { job.lay_out(); }};
    note_idle_cores(request, work.replicas);
    if (!submitter) {
      fmt::print("{}", campaign::printed_scripts(request, work, point.study_words));
    } else if (submitter->submit(work)) {
      const double seconds = point.seconds_per_step * left.steps;
      note(fmt::format("CPU time: {} ({:.3g} core-hours); a whole replica takes {}",
                       support::format_duration(seconds), seconds / 3600,
                       support::format_duration(point.seconds_per_step * job.plan.steps)));
    }
  }
  return exit_done;
}

const Registration submit_command({
    .name = "submit",
    .summary = "Submit a study to SLURM as a job array, and merge it into DIR/result.h5",
    .operands = "STUDY",
    .details = "Tasks save before their time limit and requeue themselves. The same command, given "
               "again,\nsubmits only what is neither done nor queued. $TORSAMP may name the "
               "program that the jobs run.",
    .example =
        "torsamp submit study.ini -o run --tasks 100 --ensemble.replicas=100 -- --time=4:00:00",
    .options = {{"output,o", "DIR", "the run's directory (required)", true},
                {"tasks", "N", "array tasks, which share the replicas evenly (required)", true},
                {"ranks", "M", "MPI ranks per task; default: 1", true},
                {"throttle", "N", "the most tasks that run at once"},
                {"launcher", "COMMAND",
                 "srun (which stands for 'srun --mpi=pmix'), mpirun, or a command with options; "
                 "default: srun, and none for one rank",
                 true},
                {"vary", "SECTION.KEY=A,B,C",
                 "a sweep, with one directory in DIR per value; may be repeated", true},
                {"target-error", "X", "as for run"},
                {"checkpoint-every", "D", "as for run"},
                {"max-wall-time", "D", "as for run; the task then requeues itself"},
                {"group-size", "N", "as for run"},
                {"print", "", "print the job scripts, and submit nothing"}},
    .passes_on = "sbatch",
    .study_keys = true,
    .run = submit,
});

}  // namespace
}  // namespace torsamp::cli
