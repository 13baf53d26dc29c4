#include "statistics/estimators.hpp"

#include <fmt/core.h>

namespace torsamp::statistics {

Estimators::Estimators(const Survey& survey, bool sphere, std::vector<std::int64_t> lengths)
    : space(sphere ? sphere_space(survey.data.description())
                   : angle_space(survey.data.description())),
      pooled(space->estimates(survey.total)),
      noise(survey.data, *space, pooled, std::move(lengths)),
      remarks(survey.remarks()) {
  const sampling::Torques torques = survey.data.description().torques;
  if (torques == sampling::Torques::none) {
    remarks.notes.emplace_back("no torques were sampled, so counting is the only estimator");
    return;
  }
  if (!sphere && space->estimators <= torque_internal) {
    remarks.notes.push_back(fmt::format("torque_internal is left out, since the field {}",
                                        torques == sampling::Torques::total
                                            ? "is not known apart from the other torques"
                                            : "depends on the azimuth too"));
  }
  if (!noise.is_known()) {
    remarks.notes.emplace_back(
        "spectral is left out, since it needs four blocks to learn the noise");
  }
}

std::vector<std::string> Estimators::names() const {
  std::vector<std::string> found(linear_names.begin(), linear_names.begin() + space->estimators);
  if (noise.is_known()) found.emplace_back("spectral");
  return found;
}

}  // namespace torsamp::statistics
