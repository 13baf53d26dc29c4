#pragma once

#include <filesystem>
#include <optional>

#include "analysis/table.hpp"
#include "campaign/sweep.hpp"

namespace torsamp::analysis {

/// For each point, the cells with which its rows begin. A key's values are numbers if all of them
/// are.
std::vector<std::vector<Cell>> key_values(const campaign::Sweep& sweep);

/// If the source is a sweep's directory: the tables of all its points, one below the other, after a
/// column for each varied key. Refuses a sweep among other sources.
std::optional<Table> sweep_table(const std::vector<std::filesystem::path>& sources,
                                 bool skip_damaged, const std::string& name,
                                 const Options& options);

}  // namespace torsamp::analysis
