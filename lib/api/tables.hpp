#pragma once

#include "analysis/analysis.hpp"

namespace torsamp::api {

/// A command's table, or one of those that only the library gives: description, physics, progress,
/// running-error, discard, snapshot and geometry.
analysis::Table table_named(analysis::Analysis& result, const std::string& name,
                            const analysis::Options& options);

}  // namespace torsamp::api
