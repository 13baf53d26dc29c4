#pragma once

#include "statistics/survey.hpp"

namespace torsamp::statistics {

/// Warns if the harmonics beyond the sampled degree would matter more than the noise does.
void check_degree(const Survey& survey, Remarks& remarks);

}  // namespace torsamp::statistics
