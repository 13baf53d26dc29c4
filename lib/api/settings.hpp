#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/table.hpp"
#include "sampling/description.hpp"
#include "trajectory/options.hpp"

namespace torsamp::api {

/// From words of the form "name=value" or "name". Refuses a name that comes twice.
analysis::Options parse_options(const std::vector<std::string>& words);

/// What a sampler's options ask for.
struct Settings {
  sampling::Description description;
  trajectory::Options options;
  bool has_walls = false;                     // whether they close the box along the layers
  std::optional<std::string> kelvin_warning;  // it matters only if there are torques
};

Settings read_settings(const std::vector<std::string>& words);

}  // namespace torsamp::api
