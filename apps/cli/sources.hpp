#pragma once

#include <memory>

#include "cli/command.hpp"
#include "store/collection.hpp"

namespace torsamp::cli {

Option skip_damaged_option();

/// Both the sources and their statistics bring the stored warnings.
void warn_once(const std::string& text);

/// For sources without samples: that there are none yet, or that the replicas blew up.
std::string why_empty(const store::Collection& sources);

/// Opens the operands, and prints notes on what they lack. Fails if they hold no samples.
std::unique_ptr<store::Collection> open_sources(const Arguments& arguments);

}  // namespace torsamp::cli
