// Puts what the statistics have found into words.
#pragma once

#include "analysis/source.hpp"
#include "analysis/table.hpp"

namespace torsamp::analysis {

/// Adds the outcome of the diagnostics, and where the error bars come from.
void remark_on_data(const Pool& pool, Table& table);

/// The pool's estimators. Adds the same, which of them are left out and why, and what else a reader
/// must know of that space.
statistics::Estimators& described_estimators(Pool& pool, Domain domain, bool symmetrize,
                                             Table& table);

/// Says what `--discard auto` has found.
void remark_on_settling(Source& source, Table& table);

/// Warns if the harmonics beyond the sampled degree matter.
void remark_on_degree(Pool& pool, Table& table);

}  // namespace torsamp::analysis
