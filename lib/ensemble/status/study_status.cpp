#include "ensemble/status/study_status.hpp"

#include <algorithm>
#include <cmath>

#include "store/reader.hpp"

namespace torsamp::ensemble {
namespace {

std::filesystem::path study_file_of(const store::RunDirectory& directory) {
  if (!is_directory(directory.root())) return directory.root();
  return directory.files_or_refuse().front();
}

void add_task(const Task& task, std::int64_t steps, std::int64_t all, ReplicaStatus& row) {
  if (row.state != "stopped" && row.state != "missing") return;
  row.task = task.label;
  if (!task.alive) {
    row.problem = task.label + " died";
    return;
  }
  row.state = "running";
  row.problem.clear();
  row.rate = task.rate > 0 ? task.rate : NAN;
  row.steps_left = std::clamp(static_cast<double>(all - steps), 0.0, row.steps_left);
  row.fraction = 1 - row.steps_left / static_cast<double>(all);
}

}  // namespace

StudyStatus::StudyStatus(const std::filesystem::path& source)
    : directory_(source),
      study_file_(study_file_of(directory_)),
      description_(store::Reader(study_file_).description()),
      inventory_(source, description_) {}

ReplicaStatus StudyStatus::status_of(const sampling::ReplicaId& id, const store::Plan& plan) const {
  ReplicaStatus row{id, "missing", 0, 0, "", NAN, static_cast<double>(plan.steps)};
  const auto damage = inventory_.unreadable().find(directory_.replica_file(id.index));
  if (damage != inventory_.unreadable().end()) {
    row.state = "damaged";
    row.problem = damage->second;
  } else if (const auto found = inventory_.headers().find(id);
             found != inventory_.headers().end()) {
    const store::ReplicaHeader& header = found->second;
    const bool done = header.samples >= plan.samples, failed = !header.failure.empty();
    row.state = failed ? "failed" : done ? "done" : "stopped";
    row.problem = header.failure;
    row.fraction = done ? 1 : static_cast<double>(header.steps) / static_cast<double>(plan.steps);
    row.saved_time = failed ? 0 : static_cast<double>(header.samples) * description_.interval;
    row.steps_left = done || failed ? 0 : static_cast<double>(plan.steps - header.steps);
  }
  return row;
}

bool StudyStatus::expects_more(const std::vector<ReplicaStatus>& rows) const {
  const bool open = directory_.exists() && !exists(directory_.target_file());
  return std::ranges::any_of(rows, [&](const ReplicaStatus& row) {
    return row.state == "running" || (open && (row.state == "stopped" || row.state == "missing"));
  });
}

std::vector<ReplicaStatus> StudyStatus::look() {
  const auto tasks = TaskBoard(directory_).read_all();  // first: one that ends now has saved all
  inventory_.scan();
  inventory_.read_samples(INFINITY);
  if (const auto damage = inventory_.unreadable().find(directory_.root());
      damage != inventory_.unreadable().end()) {
    throw store::Unreadable(damage->second);
  }
  const auto plans = store::Reader(study_file_).plans();
  std::map<sampling::ReplicaId, ReplicaStatus> rows;
  for (const auto& [id, header] : inventory_.headers()) {
    const auto plan = std::ranges::find(plans, id.seed, &store::Plan::seed);
    rows[id] = status_of(id, plan != plans.end() ? *plan : store::Plan{});
  }
  for (const store::Plan& plan : plans) {
    for (std::int64_t index = 0; index < plan.replicas; ++index) {
      rows[{plan.seed, index}] = status_of({plan.seed, index}, plan);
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
