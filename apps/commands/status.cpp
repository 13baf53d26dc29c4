#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "analysis/sweep.hpp"
#include "campaign/sweep.hpp"
#include "cli/table.hpp"
#include "ensemble/status/study_status.hpp"
#include "store/completeness.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

using Statuses = std::vector<ensemble::ReplicaStatus>;

constexpr std::size_t most_rows_on_a_terminal = 32;
constexpr std::chrono::seconds watch_period(2);

// A single run is a sweep of one point with no keys.
struct PointStatus {
  std::vector<Cell> values;  // of the keys
  Statuses rows;
};

Table status_table(const std::vector<std::string>& keys, const std::vector<PointStatus>& points,
                   Format format) {
  std::size_t count = 0;
  for (const PointStatus& point : points) count += point.rows.size();
  const bool brief = format == Format::table && count > most_rows_on_a_terminal;
  Table table{keys};
  table.columns.insert(table.columns.end(),
                       {"replica", "seed", "state", "progress", "sampling_time", "steps_per_second",
                        "seconds_left", "task"});
  for (const auto& [values, rows] : points) {
    for (const auto& row : rows) {
      if (brief && (row.state == "done" || row.state == "missing")) continue;  // see the overview
      auto& cells = table.rows.emplace_back(values);
      cells.insert(cells.end(), {row.id.index, std::to_string(row.id.seed), row.state, row.fraction,
                                 row.saved_time, row.rate,
                                 row.steps_left > 0 ? row.steps_left / row.rate : 0, row.task});
    }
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
  const char* followed = study.description().layout.layers > 0
                             ? "force_torque on the finest joint grid"
                             : "torque profile";
  lines.push_back(
      error ? fmt::format("error so far: Δ = {:.2e} for the pooled {}", error->delta, followed)
            : "error so far: the data cannot tell");
  if (const auto bound = study.stopped_at_error()) {
    lines.push_back(fmt::format("stopped at its target, with Δ reliably below {:.2e}", *bound));
  }
  return lines;
}

using Studies = std::map<std::filesystem::path, ensemble::StudyStatus>;

// Looks at every point, and prints what it finds. Returns whether more is to come.
bool show_status(const std::filesystem::path& source, Studies& studies, Format format, bool clear) {
  const auto found = campaign::read_sweep(source);
  const campaign::Sweep sweep = found.value_or(campaign::Sweep{.points = {{source}}});
  std::vector<PointStatus> points;
  std::vector<std::string> lines;
  bool running = false, expects_more = false;
  const auto values = analysis::key_values(sweep);
  for (std::size_t p = 0; p < sweep.points.size(); ++p) {
    const campaign::Point& point = sweep.points[p];
    const std::string prefix = found ? point.label() + ": " : "";
    if (found && !store::RunDirectory(point.directory).exists()) {
      lines.push_back(prefix + "has not begun");
      expects_more = true;
      continue;
    }
    auto& study = studies.try_emplace(point.directory, point.directory).first->second;
    const Statuses& rows = points.emplace_back(PointStatus{values[p], study.look()}).rows;
    for (const std::string& line : status_overview(rows, study)) lines.push_back(prefix + line);
    running |= std::ranges::count(rows, "running", &ensemble::ReplicaStatus::state) > 0;
    expects_more |= study.expects_more(rows);
  }
  for (const auto& other : sweep.other_runs) {
    lines.push_back(other.string() + " is no point of the sweep, and is left out");
  }
  if (expects_more && !running) {
    lines.emplace_back("nothing is running; the command that started the study goes on with it");
  }

  if (clear) fmt::print("\033[H\033[2J");
  print(status_table(sweep.keys, points, format), format);
  if (format == Format::table) fmt::print("\n");
  for (const std::string& line : lines) {
    format == Format::table ? fmt::print("{}\n", line) : note(line);
  }
  std::fflush(stdout);
  return expects_more;
}

int status(const Arguments& arguments, ensemble::World& /*world*/) {
  const Format format = format_of(arguments);
  const bool watch = arguments.has("watch"), clear = watch && isatty(STDOUT_FILENO) != 0;
  Studies studies;
  while (show_status(arguments.operands()[0], studies, format, clear) && watch) {
    std::this_thread::sleep_for(watch_period);
  }
  return exit_done;
}

const Registration status_command({
    .name = "status",
    .summary = "Show where a study stands, without disturbing it",
    .operands = "SOURCE",
    .details = "A replica is done, running, stopped, missing, failed (it blew up) or damaged.\n"
               "A sweep's directory gives one table, with a column for each varied key.",
    .example = "torsamp status run --watch",
    .options = {{"watch", "", "look again every two seconds, until the study is over"},
                format_option()},
    .run = status,
});

}  // namespace
}  // namespace torsamp::cli
