#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <thread>

#include "cli/table.hpp"
#include "ensemble/status/study_status.hpp"
#include "store/completeness.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

using Statuses = std::vector<ensemble::ReplicaStatus>;

Table status_table(const Statuses& rows, Format format) {
  const bool brief = format == Format::table && rows.size() > 32;  // the overview lists the rest
  Table table{{"replica", "seed", "state", "progress", "sampling_time", "steps_per_second",
               "seconds_left", "task"}};
  for (const auto& row : rows) {
    if (brief && (row.state == "done" || row.state == "missing")) continue;
    table.rows.push_back({row.id.index, std::to_string(row.id.seed), row.state, row.fraction,
                          row.saved_time, row.rate,
                          row.steps_left > 0 ? row.steps_left / row.rate : 0, row.task});
  }
  return table;
}

std::vector<std::string> status_overview(const Statuses& rows, const ensemble::StudyStatus& study) {
  std::map<std::string, std::vector<std::int64_t>> by_state, by_task;
  double fraction = 0, saved = 0, rate = 0, steps_left = 0;
  std::vector<std::string> lines;
  for (const auto& row : rows) {
    by_state[row.state].push_back(row.id.index);
    if (row.state == "running") by_task[row.task].push_back(row.id.index);
    fraction += row.fraction / static_cast<double>(rows.size());
    saved += row.saved_time;
    rate += std::isnan(row.rate) ? 0 : row.rate;
    steps_left += row.steps_left;
    if (!row.problem.empty())
      lines.push_back(fmt::format("replica {}: {}", row.id.index, row.problem));
  }
  for (const auto& [task, indices] : by_task) {
    lines.push_back(fmt::format("{} runs {}", task, store::name_replicas(indices)));
  }
  for (const auto& [state, indices] : by_state) {
    lines.push_back(fmt::format("{}: {} of {} ({})", state, indices.size(), rows.size(),
                                store::name_replicas(indices)));
  }
  lines.push_back(fmt::format("{:.1f} % of all steps, {:.6g} {} sampled and saved", 100 * fraction,
                              saved, study.description().time_unit));
  if (rate > 0) {
    lines.push_back(fmt::format("{:.3g} steps a second, {} left at this rate", rate,
                                support::format_duration(steps_left / rate)));
  }
  if (by_state.size() == 1 && by_state.contains("failed")) {
    lines.emplace_back("every replica has blown up, so there is no result");
    return lines;
  }
  const auto error = study.error();
  lines.push_back(
      error ? fmt::format("error so far: Δ = {:.2e} for the pooled torque profile", error->delta)
            : "error so far: the data cannot tell");
  if (by_task.empty() && study.expects_more(rows)) {
    lines.emplace_back("nothing is running; the command that started the study goes on with it");
  }
  return lines;
}

int status(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  const bool watch = arguments.has("watch");
  ensemble::StudyStatus study(arguments.operands()[0]);
  while (true) {
    const Statuses rows = study.look();
    if (watch && isatty(STDOUT_FILENO) != 0) fmt::print("\033[H\033[2J");
    print(status_table(rows, format), format);
    if (format == Format::table) fmt::print("\n");
    for (const std::string& line : status_overview(rows, study)) {
      format == Format::table ? fmt::print("{}\n", line) : note(line);
    }
    std::fflush(stdout);
    if (!watch || !study.expects_more(rows)) return exit_done;
    std::this_thread::sleep_for(std::chrono::seconds(2));
  }
}

const Registration status_command({
    .name = "status",
    .summary = "Show where a study stands, without disturbing it",
    .operands = "SOURCE",
    .details = "A replica is done, running, stopped, missing, failed (it blew up) or damaged.",
    .example = "torsamp status run --watch",
    .options = {{"watch", "", "look again every two seconds, until the study is over"},
                format_option()},
    .run = status,
});

}  // namespace
}  // namespace torsamp::cli
