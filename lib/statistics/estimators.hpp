#pragma once

#include "statistics/noise.hpp"
#include "statistics/survey.hpp"

namespace torsamp::statistics {

/// The estimators that a survey's data support, in one space.
struct Estimators {
  /// `lengths` are those of the windows that will be estimated, besides the whole.
  Estimators(const Survey& survey, bool sphere, std::vector<std::int64_t> lengths = {});

  /// In the order of Linear, then `spectral`.
  std::vector<std::string> names() const;

  std::unique_ptr<Space> space;
  Estimates pooled;
  Noise noise;
  Remarks remarks;  // the survey's, and what is left out and why
};

}  // namespace torsamp::statistics
