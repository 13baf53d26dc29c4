#include "cli/table.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

std::string csv_text(const std::string& text) {
  // A spreadsheet would run text that starts like a formula.
  std::string safe = text.find_first_of("=+-@\t\r") == 0 ? "'" + text : text;
  if (safe.find_first_of(",\"\r\n") == std::string::npos) return safe;
  std::string quoted = "\"";
  for (const char c : safe) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string json_text(const std::string& text) {
  std::string quoted = "\"";
  for (const unsigned char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c < ' ' ? fmt::format("\\u{:04x}", c) : std::string(1, static_cast<char>(c));
  }
  return quoted + '"';
}

std::string render(const Cell& cell, Format format) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return std::to_string(*whole);
  if (const auto* text = std::get_if<std::string>(&cell)) {
    if (format == Format::table) return *text;
    return format == Format::csv ? csv_text(*text) : json_text(*text);
  }
  const double value = std::get<double>(cell);
  if (format == Format::json && !std::isfinite(value)) return "null";
  if (std::isnan(value)) return format == Format::csv ? "nan" : "-";
  return format == Format::table ? fmt::format("{:.6g}", value) : fmt::format("{}", value);
}

void print_aligned(const Table& table) {
  std::vector<std::size_t> widths;
  for (const auto& name : table.columns) widths.push_back(name.size());
  for (const auto& row : table.rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      widths[k] = std::max(widths[k], render(row[k], Format::table).size());
    }
  }
  const auto print_row = [&](const std::vector<Cell>& row) {
    std::string line;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const bool text = !table.rows.empty() && holds_alternative<std::string>(table.rows[0][k]);
      const std::string cell = render(row[k], Format::table);
      line += text ? fmt::format("{:<{}}  ", cell, widths[k])
                   : fmt::format("{:>{}}  ", cell, widths[k]);
    }
    fmt::print("{}\n", line.erase(line.find_last_not_of(' ') + 1));
  };
  print_row({table.columns.begin(), table.columns.end()});
  std::ranges::for_each(table.rows, print_row);
}

void print_csv(const Table& table) {
  const auto print_row = [](const std::vector<Cell>& row) {
    std::vector<std::string> cells;
    cells.reserve(row.size());
    for (const Cell& cell : row) cells.push_back(render(cell, Format::csv));
    fmt::print("{}\n", support::join(cells, ","));
  };
  print_row({table.columns.begin(), table.columns.end()});
  std::ranges::for_each(table.rows, print_row);
}

void print_json(const Table& table) {
  fmt::print("[");
  for (const auto& row : table.rows) {
    std::vector<std::string> members;
    for (std::size_t k = 0; k < row.size(); ++k) {
      members.push_back(json_text(table.columns[k]) + ": " + render(row[k], Format::json));
    }
    fmt::print("{}\n  {{{}}}", &row == table.rows.data() ? "" : ",", support::join(members, ", "));
  }
  fmt::print("\n]\n");
}

}  // namespace

Option format_option() {
  return {"format", "table|csv|json", "default: table on a terminal, otherwise csv"};
}

Format format_of(const Arguments& arguments) {
  const std::string name = support::lower(
      arguments.text("format").value_or(isatty(STDOUT_FILENO) != 0 ? "table" : "csv"));
  if (name == "table") return Format::table;
  if (name == "csv") return Format::csv;
  if (name == "json") return Format::json;
  support::refuse("--format: {} is none of table, csv, json", support::quote(name));
}

void print(const Table& table, Format format) {
  if (format == Format::table) print_aligned(table);
  if (format == Format::csv) print_csv(table);
  if (format == Format::json) print_json(table);
  if (std::fflush(stdout) != 0) support::fail("cannot write to standard output");
}

}  // namespace torsamp::cli
