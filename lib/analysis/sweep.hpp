#pragma once

#include <filesystem>
#include <optional>

#include "analysis/table.hpp"
#include "campaign/sweep.hpp"

namespace torsamp::analysis {

/// The points' values of one key, as numbers if all of them are.
std::vector<Cell> key_column(const std::vector<campaign::Point>& points, std::size_t key);

/// If the source is a sweep's directory: the tables of all its points, one below the other, after a
/// column for each varied key. Refuses a sweep among other sources.
std::optional<Table> sweep_table(const std::vector<std::filesystem::path>& sources,
                                 bool skip_damaged, const std::string& name,
                                 const Options& options);

}  // namespace torsamp::analysis
