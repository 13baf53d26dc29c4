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
Table layers_table(Source& source, const Request& request);
Table joint_profile(Source& source, const Request& request, const statistics::Cut& cut);

/// described_estimators() for the space that the request names.
statistics::Estimators& requested_estimators(Pool& pool, const Request& request, Table& table);

/// The estimators' curves, all of them non-negative if the request says so.
std::vector<statistics::Curve> profile_curves(
    statistics::Estimators& estimators, const Request& request,
    const std::function<statistics::Vector(const statistics::Vector&)>& read);

/// Gives counting an error where no sample fell. Its entries are `factor` times the coarse means,
/// and the note calls them `parts`.
void widen_empty_bins(const statistics::Estimators& estimators,
                      const statistics::Coarsening& coarsen, double factor, const char* parts,
                      statistics::Curve& counted, Table& table);

/// Appends a column for each curve, and one for its errors if it has any.
void add_columns(const std::vector<statistics::Curve>& curves, Table& table);

}  // namespace torsamp::analysis
