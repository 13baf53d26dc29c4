#include "ensemble/standing.hpp"

#include <algorithm>
#include <cmath>

#include "store/reader.hpp"

namespace torsamp::ensemble {
namespace {

std::filesystem::path study_file_of(const store::RunDirectory& directory) {
  if (!is_directory(directory.root())) return directory.root();
  return directory.files_or_refuse().front();
}

void add_task(const Task& task, std::int64_t steps, std::int64_t all, ReplicaStanding& row) {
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

Standing::Standing(const std::filesystem::path& source)
    : directory_(source),
      study_file_(study_file_of(directory_)),
      description_(store::Reader(study_file_).description()),
      survey_(source, description_) {}

ReplicaStanding Standing::standing_of(const sampling::ReplicaId& id,
                                      const store::Plan& plan) const {
  ReplicaStanding row{id, "missing", 0, 0, "", NAN, static_cast<double>(plan.steps)};
  const auto damage = survey_.unreadable().find(directory_.replica_file(id.index));
  if (damage != survey_.unreadable().end()) {
    row.state = "damaged";
    row.problem = damage->second;
  } else if (const auto found = survey_.headers().find(id); found != survey_.headers().end()) {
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

bool Standing::expects_more(const std::vector<ReplicaStanding>& rows) const {
  const bool open = directory_.exists() && !exists(directory_.target_file());
  return std::ranges::any_of(rows, [&](const ReplicaStanding& row) {
    return row.state == "running" || (open && (row.state == "stopped" || row.state == "missing"));
  });
}

std::vector<ReplicaStanding> Standing::look() {
  const auto tasks = TaskBoard(directory_).read_all();  // first: one that ends now has saved all
  survey_.scan();
  survey_.digest(INFINITY);
  if (const auto damage = survey_.unreadable().find(directory_.root());
      damage != survey_.unreadable().end()) {
    throw store::Unreadable(damage->second);
  }
  const auto plans = store::Reader(study_file_).plans();
  std::map<sampling::ReplicaId, ReplicaStanding> rows;
  for (const auto& [id, header] : survey_.headers()) {
    const auto plan = std::ranges::find(plans, id.seed, &store::Plan::seed);
    rows[id] = standing_of(id, plan != plans.end() ? *plan : store::Plan{});
  }
  for (const store::Plan& plan : plans) {
    for (std::int64_t index = 0; index < plan.replicas; ++index) {
      rows[{plan.seed, index}] = standing_of({plan.seed, index}, plan);
    }
    for (const Task& task : tasks) {
      for (const auto& [index, steps] : task.steps) {
        const auto row = rows.find({plan.seed, index});
        if (row != rows.end()) add_task(task, steps, plan.steps, row->second);
      }
    }
  }
  std::vector<ReplicaStanding> list;
  list.reserve(rows.size());
  for (auto& [id, row] : rows) list.push_back(std::move(row));
  return list;
}

}  // namespace torsamp::ensemble
