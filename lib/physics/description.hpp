// From a study as it was read to the description of what it samples.
#pragma once

#include "sampling/description.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

/// Decides what the study's keys leave open. `begun` is the description that the run's directory
/// holds, or null for a new study; a study that has begun keeps the decisions it began with.
study::Study settle(study::Study study, const sampling::Description* begun);

sampling::Layout layout_of(const study::Study& study);

/// What the blocks of a settled study mean. Refuses a study that cannot be simulated.
sampling::Description describe(const study::Study& study);

}  // namespace torsamp::physics
