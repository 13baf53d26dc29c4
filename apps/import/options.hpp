#pragma once

#include <vector>

#include "cli/command.hpp"
#include "trajectory/options.hpp"

namespace torsamp::cli {

std::vector<Option> import_options();
trajectory::Options read_import_options(const Arguments& arguments);

}  // namespace torsamp::cli
