#include "physics/description.hpp"
#include "physics/steps/choice.hpp"
#include "study/decisions.hpp"

namespace torsamp::physics {
namespace {

/// A run that starts from another's snapshot, with the same seed, must not replay its noise. So the
/// start enters the key of the random numbers, unless the study began without that.
void settle_noise(study::Study& study, const sampling::Description* begun) {
  if (study.system.aligned) study.ensemble.salt = 1;
  if (!study.system.start) return;
  if (begun != nullptr && !study::decision(begun->provenance, "noise")) return;
  study.ensemble.salt = study.system.start->checksum();
  study::record_decision(study, "noise", "keyed by the seed and the start");
}

}  // namespace

study::Study settle(study::Study study, const sampling::Description* begun) {
  settle_noise(study, begun);
  settle_step(study, begun);
  return study;
}

}  // namespace torsamp::physics
