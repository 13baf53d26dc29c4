#include "ensemble/status/study_status.hpp"

#include <algorithm>
#include <cmath>

#include "ensemble/claims/task_board.hpp"
#include "store/reader.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::ensemble {
namespace {

std::filesystem::path study_file_of(const store::RunDirectory& directory) {
  if (!support::is_folder(directory.root())) return directory.root();
  return directory.files_or_refuse().front();
}

void add_task(const Task& task, std::int64_t steps, std::int64_t all, ReplicaStatus& row) {
  if (row.state != "stopped" && row.state != "missing") return;
  row.task = task.label;
  if (task.life != Life::alive) {
    row.problem = task.life == Life::gone
                      ? task.label + " died"
                      : fmt::format("{} has been silent for {}: it died, or is suspended",
                                    task.label, support::format_duration(task.silence));
    return;
  }
  row.state = "running";
  row.problem.clear();
  row.rate = task.rate > 0 ? task.rate : NAN;
  row.steps_left = std::clamp(static_cast<double>(all - steps), 0.0, row.steps_left);
  row.fraction = 1 - row.steps_left / static_cast<double>(all);
}

ReplicaStatus status_of(const store::ReplicaHeader& header, const store::Plan& plan,
                        double interval) {
  const bool done = header.samples >= plan.samples, failed = !header.failure.empty();
  return {
      .id = header.id,
      .state = failed ? "failed"
               : done ? "done"
                      : "stopped",
      .fraction = done ? 1 : static_cast<double>(header.steps) / static_cast<double>(plan.steps),
      .saved_time = failed ? 0 : static_cast<double>(header.samples) * interval,
      .rate = NAN,
      .steps_left = done || failed ? 0 : static_cast<double>(plan.steps - header.steps),
      .problem = header.failure};
}

ReplicaStatus without_data(const store::Plan& plan, std::int64_t index, const std::string& state,
                           const std::string& problem = "") {
  return {{plan.seed, index}, state, 0, 0, "", NAN, static_cast<double>(plan.steps), problem};
}

}  // namespace

StudyStatus::StudyStatus(const std::filesystem::path& source)
    : directory_(source),
      study_file_(study_file_of(directory_)),
      description_(store::retrying([&] { return store::Reader(study_file_).description(); })),
      inventory_(source, description_) {}

bool StudyStatus::expects_more(const std::vector<ReplicaStatus>& rows) const {
  const bool open = directory_.exists() && !stopped_at_error();
  return std::ranges::any_of(rows, [&](const ReplicaStatus& row) {
    return row.state == "running" || (open && (row.state == "stopped" || row.state == "missing"));
  });
}

std::vector<ReplicaStatus> StudyStatus::look() {
  // The tasks come first, since one that ends in between has saved all that it had.
  const auto tasks = TaskBoard(directory_).read_all();
  inventory_.scan();
  inventory_.read_samples();
  const auto plans = store::retrying([&] { return store::Reader(study_file_).plans(); });

  std::map<sampling::ReplicaId, ReplicaStatus> rows;
  for (const auto& [id, header] : inventory_.headers()) {
    const auto plan = std::ranges::find(plans, id.seed, &store::Plan::seed);
    rows[id] =
        status_of(header, plan != plans.end() ? *plan : store::Plan{}, description_.interval);
  }
  for (const store::Plan& plan : plans) {
    for (const auto& [index, damage] : inventory_.damage()) {
      rows[{plan.seed, index}] = without_data(plan, index, "damaged", damage);
    }
    for (std::int64_t index = 0; index < plan.replicas; ++index) {
      rows.try_emplace({plan.seed, index}, without_data(plan, index, "missing"));
    }
    for (const Task& task : tasks) {
      for (const auto& [index, steps] : task.steps) {
        const auto row = rows.find({plan.seed, index});
        if (row != rows.end()) add_task(task, steps, plan.steps, row->second);
      }
    }
  }
  std::vector<ReplicaStatus> list;
  list.reserve(rows.size());
  for (auto& [id, row] : rows) list.push_back(std::move(row));
  return list;
}

}  // namespace torsamp::ensemble
