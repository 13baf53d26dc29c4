#pragma once

#include "analysis/table.hpp"
#include "cli/command.hpp"

namespace torsamp::cli {

using analysis::Cell;
using analysis::Table;

enum class Format { table, csv, json };

Option format_option();

/// What --format says; else aligned on a terminal and CSV elsewhere. Ask before the work is done.
Format format_of(const Arguments& arguments);

/// Writes to standard output. JSON is a list with one object per row. NaN is "nan" in CSV,
/// null in JSON and "-" on a terminal.
void print(const Table& table, Format format);

}  // namespace torsamp::cli
