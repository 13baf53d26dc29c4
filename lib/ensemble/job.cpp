#include "ensemble/job.hpp"

#include "physics/simulation.hpp"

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

Job::Job(study::Study checked_study, std::filesystem::path output)
    : study(std::move(checked_study)),
      description(describe(study)),
      plan{study.ensemble.seed, study.ensemble.replicas, study.sampling.samples,
           study.sampling.steps()},
      directory(std::move(output)),
      range{0, plan.replicas - 1} {}

}  // namespace torsamp::ensemble
