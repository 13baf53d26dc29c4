// Each table is a file in this folder and a line in analysis.cpp.
#pragma once

#include "analysis/remarks.hpp"
#include "analysis/request.hpp"

namespace torsamp::analysis {

Table profile_table(Source& source, const Request& request);
Table balance_table(Source& source, const Request& request);
Table error_table(Source& source, const Request& request);
Table plan_table(Source& source, const Request& request);
Table summary_table(Source& source, const Request& request);
Table trace_table(Source& source, const Request& request);

/// Appends a column for each curve, and one for its errors if it has any.
void add_columns(const std::vector<statistics::Curve>& curves, Table& table);

}  // namespace torsamp::analysis
