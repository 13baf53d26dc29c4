#pragma once

#include <string_view>

namespace torsamp::support {

std::string_view program_version();

}  // namespace torsamp::support
