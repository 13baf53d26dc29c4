#include "ensemble/run.hpp"

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "ensemble/cost.hpp"
#include "physics/simulation.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

const double launched_at = ensemble::wall_seconds();

ensemble::Range replica_range(const std::string& text, std::int64_t replicas) {
  const auto ends = support::split(text, "-");
  if (ends.size() > 2 || ends.front().empty() || ends.back().empty()) {
    support::refuse("--replica-range: write A-B, such as 0-9, not {}", support::quote(text));
  }
  const auto index = [](const std::string& end) {
    return support::parse_integer(end, "--replica-range", 0, support::max_replicas);
  };
  const ensemble::Range range{index(ends.front()), index(ends.back())};
  if (range.first > range.last || range.last >= replicas) {
    support::refuse("--replica-range: {} is no range within the study's replicas, 0-{}", text,
                    replicas - 1);
  }
  return range;
}

ensemble::Job read_job(const Arguments& arguments, int ranks) {
  const bool dry = arguments.has("dry-run");
  const auto output = dry ? arguments.text("output").value_or("") : arguments.required("output");
  const auto group_size = static_cast<int>(
      arguments.integer("group-size", 1, 1'000'000).value_or(ensemble::default_group_size));
  auto study = study::read_study(arguments.operands()[0], arguments.overrides(), physics::models());
  support::require_memory(ensemble::memory_per_rank(study, std::min(ranks, group_size)),
                          "with this system.particles and sampling.bins, a rank");

  ensemble::Job job(std::move(study), output);
  if (const auto range = arguments.text("replica-range")) {
    job.range = replica_range(*range, job.plan.replicas);
  }
  job.deadline = launched_at + arguments.duration("max-wall-time").value_or(job.deadline);
  job.checkpoint_every = arguments.duration("checkpoint-every").value_or(job.checkpoint_every);
  job.target_error = arguments.positive("target-error");
  job.group_size = group_size;
  return job;
}

// The estimates are comments, so that the output is a study file.
void dry_run(const ensemble::Job& job) {
  const auto left = ensemble::remaining_work(job);
  for (const std::string& warning : left.warnings) warn(warning);
  const auto cost = ensemble::measure_cost(job);
  const double seconds = left.replicas.empty() ? 0 : cost.seconds_per_step * left.steps;
  fmt::print("{}\n# replicas to run: {}\n", job.study.resolved,
             left.replicas.empty() ? "none" : support::format_ranges(left.replicas));
  fmt::print("# CPU time: {} ({:.3g} core-hours); a whole replica takes {}\n",
             support::format_duration(seconds), seconds / 3600,
             support::format_duration(cost.seconds_per_step * job.plan.steps));
  fmt::print("# speed: {:.3g} ns per particle-step on {}\n",
             1e9 * cost.seconds_per_step / job.study.system.particles, physics::simd_target());
  fmt::print(
      "# memory: {} per rank\n# disk: {}\n",
      support::format_bytes(ensemble::memory_per_rank(job.study, 1)),
      support::format_bytes(cost.bytes_per_replica * (job.range.last - job.range.first + 1)));
}

ensemble::Outcome run_with_display(const ensemble::Job& job, ensemble::World& world) {
  ProgressDisplay display;
  bool announced = false;
  const auto show = [&](const ensemble::Progress& progress) {
    if (!std::exchange(announced, true)) {
      note(fmt::format("{} on {} rank{} with {} kernels, {} {}", job.study.system.model,
                       world.size(), world.size() == 1 ? "" : "s", physics::simd_target(),
                       progress.fraction > 0 ? "going on in" : "into",
                       job.directory.root().string()));
      if (world.size() > progress.replicas)
        note("there are more ranks than replicas: some will idle");
    }
    display.show(progress);
  };
  const auto complain = [&](const std::string& text) {
    display.clear();
    warn(text);
  };
  return ensemble::run(job, world, {show, complain});
}

int run(const Arguments& arguments, ensemble::World& world) {
  std::unique_ptr<ensemble::Job> job;
  world.together([&] { job = std::make_unique<ensemble::Job>(read_job(arguments, world.size())); });
  if (arguments.has("dry-run")) {
    world.together([&] { world.rank() == 0 ? dry_run(*job) : void(); });
    return exit_done;
  }
  world.together([&] { world.rank() == 0 ? job->lay_out() : void(); });
  world.together([&] { world.rank() != 0 ? job->lay_out() : void(); });
  if (world.rank() == 0 && job->whole_plan != job->plan) {
    note(fmt::format(
        "this run does a part of the plan in {}, which stays at {} replicas of {:g} {}",
        job->directory.root().string(), job->whole_plan.replicas,
        job->whole_plan.samples * job->description.interval, job->description.time_unit));
  }
  const auto outcome = run_with_display(*job, world);
  const bool stopped = outcome == ensemble::Outcome::stopped;
  if (world.rank() == 0 && outcome != ensemble::Outcome::done) {
    note(stopped ? "stopped early with everything saved; the same command goes on from here"
                 : "the error is reliably below the target");
  }
  return stopped ? exit_stopped : exit_done;
}

const Registration run_command({
    .name = "run",
    .summary = "Simulate a study's replicas, alone or under mpirun or srun",
    .operands = "STUDY",
    .details = "On an existing directory it resumes, or extends to a larger sampling.time or more "
               "replicas.\n"
               "SIGUSR1, SIGTERM and SIGINT save everything and exit with 75. D is 90, 90s, 15m or "
               "02:00:00.",
    .example = "mpirun -n 8 torsamp run study.ini -o run --sampling.time=1e5 --max-wall-time 2h",
    .options = {{"output,o", "DIR", "the run's directory"},
                {"replica-range", "A-B", "only these replicas: one task of a job array"},
                {"max-wall-time", "D", "save and stop after this long"},
                {"checkpoint-every", "D", "save at least this often; default: 60s"},
                {"target-error", "X",
                 "stop once Δ of the pooled torque profile is reliably below X"},
                {"group-size", "N",
                 fmt::format("ranks per reducer; default: {}", ensemble::default_group_size)},
                {"dry-run", "", "check the study and print it resolved, with its cost"}},
    .study_keys = true,
    .parallel = true,
    .stoppable = true,
    .run = run,
});

}  // namespace
}  // namespace torsamp::cli
