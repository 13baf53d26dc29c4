#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "study/model.hpp"
#include "study/study.hpp"

namespace torsamp::study {

/// "section.key" and its value, from the command line.
using Overrides = std::vector<std::pair<std::string, std::string>>;

/// Reads and checks a study file. What only the physics can judge is left to physics::check().
Study read_study(const std::filesystem::path& path, const Overrides& overrides,
                 const std::vector<Model>& models);

/// A warning of the keys that were given, but apply to none of the studies, such as a sweep's.
std::optional<std::string> ignored_keys(const std::vector<Study>& studies);

/// For looking at one configuration, which becomes system.start and sets the particle count.
/// Sampling times are neither needed nor checked.
Study read_study_for(const std::filesystem::path& configuration, const std::filesystem::path& path,
                     const Overrides& overrides, const std::vector<Model>& models);

/// A study file that sets these values and shows every other key, with its default, as a comment.
std::string commented_study(const Overrides& values, const std::vector<Model>& models);

}  // namespace torsamp::study
