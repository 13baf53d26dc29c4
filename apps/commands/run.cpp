#include "ensemble/run.hpp"

#include "campaign/sweep.hpp"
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

// What the command line asks for: one study, or one for each point of a sweep.
class RunRequest {
 public:
  RunRequest(const Arguments& arguments, bool speaks)
      : arguments_(arguments),
        group_size_(static_cast<int>(
            arguments.integer("group-size", 1, 1'000'000).value_or(ensemble::default_group_size))) {
    const bool nowhere = arguments.has("dry-run") && arguments.text("output").value_or("").empty();
    const std::filesystem::path output = nowhere ? "" : arguments.required("output");
    const campaign::Sweep sweep = campaign::plan_sweep(output, arguments.all("vary"));
    if (!nowhere && speaks) {
      if (const auto warning = campaign::hidden_points(output, sweep)) warn(*warning);
    }
    points_ = sweep.points;
    for (campaign::Point& point : points_) {
      if (nowhere) point.directory.clear();
      auto overrides = arguments.overrides();
      overrides.insert(overrides.end(), point.settings.begin(), point.settings.end());
      studies_.push_back(study::read_study(arguments.operands()[0], overrides, physics::models()));
    }
    if (const auto warning = study::ignored_keys(studies_); warning && speaks) warn(*warning);
  }

  std::size_t size() const { return points_.size(); }

  /// Bytes that this rank needs for the largest of the studies.
  double memory(const ensemble::World& world) const {
    double most = 0;
    std::int64_t replicas = 0;
    for (const study::Study& study : studies_) replicas += range_of(study).size();
    for (const study::Study& study : studies_) {
      most = std::max(most, ensemble::memory_of_rank(study, world.rank(), world.size(), group_size_,
                                                     replicas, arguments_.has("target-error")));
    }
    return most;
  }

  ensemble::Job job(std::size_t point) const {
    const std::string label = points_[point].label();
    try {
      ensemble::Job job(studies_[point], points_[point].directory);
      job.label = label;
      job.range = range_of(studies_[point]);
      job.deadline = launched_at + arguments_.duration("max-wall-time").value_or(job.deadline);
      job.checkpoint_every = arguments_.duration("checkpoint-every").value_or(job.checkpoint_every);
      job.target_error = arguments_.positive("target-error");
      job.group_size = group_size_;
      return job;
    } catch (const support::InputError& error) {
      if (label.empty()) throw;
      support::refuse("{}: {}", label, error.what());
    }
  }

 private:
  ensemble::Range range_of(const study::Study& study) const {
    const auto text = arguments_.text("replica-range");
    const std::int64_t replicas = study.ensemble.replicas;
    return text ? replica_range(*text, replicas) : ensemble::Range{0, replicas - 1};
  }

  const Arguments& arguments_;
  int group_size_;
  std::vector<campaign::Point> points_;
  std::vector<study::Study> studies_;
};

// The estimates are comments, so that the output is a study file. Returns the CPU time.
double print_cost(const ensemble::Job& job) {
  const auto left = ensemble::remaining_work(job);
  for (const std::string& warning : left.warnings) warn(warning);
  const auto cost = ensemble::measure_cost(job);
  const double seconds = left.replicas.empty() ? 0 : cost.seconds_per_step * left.steps;
  if (!job.label.empty()) fmt::print("# point: {}\n", job.label);
  fmt::print("{}\n# replicas to run: {}\n", job.study.resolved,
             left.replicas.empty() ? "none" : support::format_ranges(left.replicas));
  fmt::print("# CPU time: {} ({:.3g} core-hours); a whole replica takes {}\n",
             support::format_duration(seconds), seconds / 3600,
             support::format_duration(cost.seconds_per_step * job.plan.steps));
  fmt::print("# speed: {:.3g} ns per particle-step on {}\n",
             1e9 * cost.seconds_per_step / job.study.system.particles, physics::simd_target());
  fmt::print("# memory: {} per rank\n# disk: {}\n",
             support::format_bytes(ensemble::memory_of_rank(job.study)),
             support::format_bytes(cost.bytes_per_replica * job.range.size()));
  return seconds;
}

void dry_run(const RunRequest& request) {
  std::vector<ensemble::Job> jobs;
  for (std::size_t k = 0; k < request.size(); ++k) jobs.push_back(request.job(k));
  double seconds = 0;
  for (const ensemble::Job& job : jobs) {
    seconds += print_cost(job);
    if (jobs.size() > 1) fmt::print("\n");
  }
  if (jobs.size() == 1) return;
  fmt::print("# CPU time of all {} points: {} ({:.3g} core-hours)\n", jobs.size(),
             support::format_duration(seconds), seconds / 3600);
}

// One rank checks each point and then lays out its directory, and no directory is made unless all
// points are sound. The other ranks adopt what was decided there, such as an automatic step.
std::vector<ensemble::Job> lay_out(const RunRequest& request, ensemble::World& world) {
  std::map<std::size_t, ensemble::Job> own;
  world.together([&] {
    for (std::size_t k = world.rank(); k < request.size(); k += world.size()) {
      const ensemble::Job& job = own.emplace(k, request.job(k)).first->second;
      job.directory.check(job.description, job.plan);
    }
  });
  world.together([&] {
    for (auto& [k, job] : own) job.lay_out();
  });
  std::vector<ensemble::Job> jobs;
  world.together([&] {
    for (std::size_t k = 0; k < request.size(); ++k) {
      jobs.push_back(own.contains(k) ? std::move(own.at(k)) : request.job(k));
    }
  });
  return jobs;
}

void announce(const std::vector<ensemble::Job>& jobs, const std::string& output, int ranks,
              const ensemble::Progress& progress) {
  const std::string points = jobs.size() > 1 ? fmt::format(" at {} points", jobs.size()) : "";
  note(fmt::format("{}{} on {} rank{} with {} kernels, {} {}", jobs.front().study.system.model,
                   points, ranks, ranks == 1 ? "" : "s", physics::simd_target(),
                   progress.fraction > 0 ? "going on in" : "into", output));
  if (ranks > progress.replicas) note("there are more ranks than replicas: some will idle");
  for (const ensemble::Job& job : jobs) {
    if (job.whole_plan == job.plan) continue;
    note(
        fmt::format("this run does a part of the plan in {}, which stays at {} replicas of {:g} {}",
                    job.directory.root().string(), job.whole_plan.replicas,
                    job.whole_plan.samples * job.description.interval, job.description.time_unit));
  }
}

ensemble::Outcome run_with_display(const std::vector<ensemble::Job>& jobs,
                                   const std::string& output, ensemble::World& world) {
  ProgressDisplay display;
  bool announced = false;
  const auto show = [&](const ensemble::Progress& progress) {
    if (!std::exchange(announced, true)) announce(jobs, output, world.size(), progress);
    display.show(progress);
  };
  const auto above_progress = [&](void (*print)(const std::string&)) {
    return [&display, print](const std::string& text) {
      display.clear();
      print(text);
    };
  };
  return ensemble::run(jobs, world, {show, above_progress(note), above_progress(warn)});
}

int run(const Arguments& arguments, ensemble::World& world) {
  std::unique_ptr<RunRequest> request;
  double memory = 0;
  world.together([&] {
    request = std::make_unique<RunRequest>(arguments, world.rank() == 0);
    memory = request->memory(world);
    support::require_memory(memory, "with this system.particles and sampling.bins, a rank");
  });
  const double node_memory = world.sum_on_node(memory), node_ranks = world.sum_on_node(1);
  world.together([&] {
    support::require_node_memory(
        node_memory,
        fmt::format("with this system.particles and sampling.bins, a node with {} ranks",
                    node_ranks));
  });
  if (arguments.has("dry-run")) {
    dry_run(*request);
    return exit_done;
  }
  const auto jobs = lay_out(*request, world);
  if (run_with_display(jobs, arguments.required("output"), world) == ensemble::Outcome::done) {
    return exit_done;
  }
  if (world.rank() == 0) {
    note("stopped early with everything saved; the same command goes on from here");
  }
  return exit_stopped;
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
    .options =
        {{"output,o", "DIR", "the run's directory (required, except with --dry-run)"},
         {"vary", "SECTION.KEY=A,B,C",
          "a sweep, with a directory in DIR for each value; may be repeated", true},
         {"replica-range", "A-B", "only these replicas: one task of a job array"},
         {"max-wall-time", "D", "save and stop after this long"},
         {"checkpoint-every", "D", "save at least this often; default: 60s"},
         {"target-error", "X",
          "stop once Δ is reliably below X: that of the pooled torque profile or, with layers, "
          "of force_torque on the finest joint grid"},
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
