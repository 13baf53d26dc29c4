#include "ensemble/job.hpp"

#include <fstream>

#include "ensemble/cost.hpp"
#include "physics/simulation.hpp"
#include "support/limits.hpp"

namespace torsamp::ensemble {
namespace {

sampling::Description describe(const study::Study& study) {
  const auto symmetry =
      study.sampling.polar ? sampling::Symmetry::polar : sampling::Symmetry::head_tail;
  return {
      .layout = {{study.system.dimensions, symmetry, study.sampling.bins}, study.sampling.degree},
      .temperature = study.system.temperature,
      .interval = static_cast<double>(study.sampling.interval) * study.dynamics.time_step,
      .time_unit = study.dynamics.method == study::Method::monte_carlo ? "sweeps" : "tau",
      .shortest = study.sampling.shortest,
      .ideal = study.system.ideal,
      .field = physics::check(study),
      .physics = study.physics,
      .provenance = study.resolved};
}

}  // namespace

Job::Job(study::Study as_read, std::filesystem::path output)
    : directory(std::move(output)),
      range{0, as_read.ensemble.replicas - 1},
      as_read_(std::move(as_read)) {
  support::require_memory(memory_per_rank(as_read_, 1),
                          "with this system.particles and sampling.bins, a rank");
  settle(directory.description());
}

void Job::settle(const std::optional<sampling::Description>& /*begun*/) {
  study = as_read_;
  description = describe(study);
  whole_plan = plan = {study.ensemble.seed, study.ensemble.replicas, study.sampling.samples,
                       study.sampling.steps()};
}

void Job::lay_out() {
  if (!directory.description()) {
    directory.check(description, plan);
    directory.create(description, plan);
  }
  const auto begun = directory.description();
  if (begun && begun->provenance != description.provenance) settle(begun);
  whole_plan = directory.prepare(description, plan);

  // A study that goes on, with a lower target or none, is no longer stopped by the old one.
  std::error_code ignored;
  if (exists(directory.target_file(), ignored) && !remaining_work(*this).replicas.empty()) {
    remove(directory.target_file(), ignored);
  }
}

bool Job::target_reached() const {
  double bound = 0;
  return target_error && std::ifstream(directory.target_file()) >> bound && bound <= *target_error;
}

}  // namespace torsamp::ensemble
