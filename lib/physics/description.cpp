#include "physics/description.hpp"

#include "physics/simulation.hpp"
#include "study/decisions.hpp"

namespace torsamp::physics {
namespace {

/// A run that starts from another's snapshot, with the same seed, must not replay its noise. So the
/// start enters the key of the random numbers, unless the study began without that.
void settle_noise(study::Study& study, const sampling::Description* begun) {
  if (!study.system.start) return;
  if (begun != nullptr && !study::decision(begun->provenance, "noise")) return;
  study.ensemble.salt = study.system.start->checksum();
  study::record_decision(study, "noise", "keyed by the seed and the start");
}

}  // namespace

study::Study settle(study::Study study, const sampling::Description* begun) {
  settle_noise(study, begun);
  return study;
}

sampling::Description describe(const study::Study& study) {
  sampling::Description description;
  description.layout.grid = {
      study.system.dimensions,
      study.sampling.polar ? sampling::Symmetry::polar : sampling::Symmetry::head_tail,
      study.sampling.bins};
  description.layout.degree = study.sampling.degree;
  description.temperature = study.system.temperature;
  description.interval = static_cast<double>(study.sampling.interval) * study.dynamics.time_step;
  description.time_unit = study.dynamics.method == study::Method::monte_carlo ? "sweeps" : "tau";
  description.shortest = study.sampling.shortest;
  description.ideal = study.system.ideal;
  description.box = {study.system.box};
  description.field = check(study);
  description.physics = study.physics;
  description.provenance = study.resolved;
  return description;
}

}  // namespace torsamp::physics
