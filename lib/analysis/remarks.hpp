// Puts what the statistics have found into words.
#pragma once

#include "analysis/source.hpp"
#include "analysis/table.hpp"

namespace torsamp::analysis {

/// Adds the outcome of the diagnostics, and where the error bars come from.
void remark_on_data(const Pool& pool, Table& table);

/// Adds that, which estimators are left out and why, and on the sphere remark_on_degree().
void remark_on_estimators(Pool& pool, Domain domain, Table& table);

/// Says what `--discard auto` has found.
void remark_on_settling(Source& source, Table& table);

/// Warns if the harmonics beyond the sampled degree matter.
void remark_on_degree(Pool& pool, Table& table);

}  // namespace torsamp::analysis
