#pragma once

#include "sampling/field.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

/// Shortens a step until a short run from the study's start shows that it is stable, with a margin,
/// and that it does not heat the bodies. The run has a fixed seed and keeps the box as it is.
double shortened_by_pilot(const study::Study& study, const sampling::Field& field, double step);

}  // namespace torsamp::physics
