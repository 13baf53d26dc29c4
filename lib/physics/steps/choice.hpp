// The choice of a time step, for `time-step = auto` and for the message of a blow-up.
#pragma once

#include <string>

#include "sampling/description.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

/// The longest fixed step that is stable and unbiased for the study's method. It depends neither on
/// the study's own step nor on its seed.
double safe_step(const study::Study& study, const sampling::Field& field);

/// Divides the interval into steps, if the study leaves that open. `begun` is as for settle().
void settle_step(study::Study& study, const sampling::Description* begun);

/// Words that name a shorter step with which all of the study's times stay whole multiples.
std::string advice_on_step(const study::Study& study, const sampling::Field& field);

}  // namespace torsamp::physics
