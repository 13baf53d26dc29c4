#pragma once

#include <filesystem>
#include <optional>

#include "analysis/table.hpp"

namespace torsamp::analysis {

/// If the source is a sweep's directory: the tables of all its points, one below the other, after a
/// column for each varied key. Refuses a sweep among other sources.
std::optional<Table> sweep_table(const std::vector<std::filesystem::path>& sources,
                                 bool skip_damaged, const std::string& name,
                                 const Options& options);

}  // namespace torsamp::analysis
