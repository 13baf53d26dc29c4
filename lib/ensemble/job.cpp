#include "ensemble/job.hpp"

#include "ensemble/cost.hpp"
#include "physics/description.hpp"
#include "support/limits.hpp"

namespace torsamp::ensemble {

Job::Job(study::Study as_read, std::filesystem::path output)
    : directory(std::move(output)),
      range{0, as_read.ensemble.replicas - 1},
      as_read_(std::move(as_read)) {
  support::require_memory(memory_of_rank(as_read_),
                          "with this system.particles and sampling.bins, a rank");
  settle(directory.stored_study());
}

void Job::settle(const std::optional<store::StoredStudy>& begun) {
  study = physics::settle(as_read_, begun ? &begun->description : nullptr);
  description = physics::describe(study);
  plan = {study.ensemble.seed, study.ensemble.replicas, study.sampling.samples,
          study.sampling.steps()};
  whole_plan = begun ? covering_both(begun->plan, plan) : plan;
}

void Job::lay_out() {
  if (!directory.stored_study()) {
    directory.check(description, plan);
    directory.create(description, plan);
  }
  const auto begun = directory.stored_study();
  if (begun && begun->description.provenance != description.provenance) settle(begun);
  whole_plan = directory.prepare(description, plan);

  // A study that goes on, with a lower target or none, is no longer stopped by the old one.
  const auto bound = directory.reached_error();
  if (!bound || (target_error && *bound <= *target_error)) return;
  std::error_code ignored;
  if (!remaining_work(*this).replicas.empty()) remove(directory.target_file(), ignored);
}

bool Job::target_reached() const {
  if (!target_error) return false;
  const auto bound = directory.reached_error();
  return bound && *bound <= *target_error;
}

}  // namespace torsamp::ensemble
