// What the commands that print an analysis have in common.
#pragma once

#include "cli/table.hpp"

namespace torsamp::cli {

/// The command's own options, then --discard, --skip-damaged and --format.
std::vector<Option> analysis_options(std::vector<Option> own);

Option bins_option();
Option bin_size_option();
Option reference_option();
Option symmetrize_option();

/// Prints the table of the command with that name, and gives the exit status.
int print_analysis(const std::string& name, const Arguments& arguments);

}  // namespace torsamp::cli
