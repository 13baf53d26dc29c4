#pragma once

#include <memory>

#include "cli/command.hpp"
#include "store/collection.hpp"

namespace torsamp::cli {

Option skip_damaged_option();

/// Opens the operands, and prints notes on what they lack. Fails if they hold no samples.
std::unique_ptr<store::Collection> open_sources(const Arguments& arguments);

}  // namespace torsamp::cli
