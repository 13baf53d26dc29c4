#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sampling/vec3.hpp"

namespace torsamp::trajectory {

/// The unit vector along three numbers as they were typed. A refusal names the `option`.
sampling::Vec3 polar_axis_from(const std::vector<std::string>& parts, std::string_view option);

}  // namespace torsamp::trajectory
