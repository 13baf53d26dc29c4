#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "cli/command.hpp"

namespace torsamp::cli {

/// A number that does not exist is NaN: "nan" in CSV, null in JSON and "-" on a terminal.
using Cell = std::variant<double, std::int64_t, std::string>;

struct Table {
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
};

enum class Format { table, csv, json };

Option format_option();

/// What --format says; else aligned on a terminal and CSV elsewhere. Ask before the work is done.
Format format_of(const Arguments& arguments);

/// Writes to standard output. JSON is a list with one object per row.
void print(const Table& table, Format format);

}  // namespace torsamp::cli
