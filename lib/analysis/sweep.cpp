#include "analysis/sweep.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include "analysis/analysis.hpp"
#include "store/run_directory.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

struct PointTable {
  const campaign::Point* point;
  Table table;
};

// A point that has nothing to show yet gives a table without rows, whose warning says why.
Table point_table(const campaign::Point& point, bool skip_damaged, const std::string& name,
                  const Options& options) try {
  if (store::RunDirectory(point.directory).files().empty()) {
    return {.warnings = {"this point is left out, since it has not begun"}};
  }
  Analysis analysis({point.directory}, skip_damaged);
  const bool has_trace = name == "trace" && options.empty();  // it needs no samples
  if (analysis.data().size() > 0 || has_trace) return analysis.table(name, options);
  return {.warnings = {"this point is left out: " + why_empty(analysis.collection())}};
} catch (const support::InputError& error) {
  support::refuse("{}: {}", point.label(), error.what());
}

// Points may lack some columns, such as those of an estimator. Each goes after its neighbour.
void merge_columns(const std::vector<std::string>& own, std::vector<std::string>& all) {
  auto place = all.begin();
  for (const auto& name : own) {
    const auto known = std::ranges::find(all, name);
    place = 1 + (known != all.end() ? known : all.insert(place, name));
  }
}

// A line that every point has is given once, and any other under the name of its point.
std::vector<std::string> merge_lines(const std::vector<PointTable>& points,
                                     std::vector<std::string> Table::*lines) {
  std::vector<std::string> merged;
  for (const PointTable& own : points) {
    for (const std::string& line : own.table.*lines) {
      const bool is_shared = std::ranges::all_of(points, [&](const PointTable& other) {
        return std::ranges::count(other.table.*lines, line) > 0;
      });
      if (is_shared && &own != points.data()) continue;
      merged.push_back(is_shared ? "at every point, " + line : own.point->label() + ": " + line);
    }
  }
  return merged;
}

// Whole numbers stay whole, since a double would round a seed.
std::optional<Cell> number_cell(const std::string& text) try {
  if (text.empty()) return no_number;
  std::int64_t whole = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
  if (error == std::errc() && end == text.data() + text.size()) return whole;
  return support::parse_number(text, "a value");
} catch (const support::InputError&) {
  return std::nullopt;
}

Table stacked(const campaign::Sweep& sweep, const std::vector<PointTable>& points) {
  std::vector<std::string> columns;
  for (const PointTable& own : points) merge_columns(own.table.columns, columns);
  Table all{
      sweep.keys, {}, merge_lines(points, &Table::notes), merge_lines(points, &Table::warnings)};
  if (columns.empty()) {
    support::fail("no point of the sweep has samples; {}", support::join(all.warnings, "; "));
  }
  all.columns.insert(all.columns.end(), columns.begin(), columns.end());
  const auto values = key_values(sweep);
  for (std::size_t p = 0; p < points.size(); ++p) {
    const Table& own = points[p].table;
    for (const auto& cells : own.rows) {
      auto& row = all.rows.emplace_back(values[p]);
      for (const auto& name : columns) {
        const std::size_t k = std::ranges::find(own.columns, name) - own.columns.begin();
        row.push_back(k < cells.size() ? cells[k] : no_number);
      }
    }
  }
  return all;
}

}  // namespace

std::vector<std::vector<Cell>> key_values(const campaign::Sweep& sweep) {
  std::vector<std::vector<Cell>> values(sweep.points.size());
  for (std::size_t key = 0; key < sweep.keys.size(); ++key) {
    const bool are_numbers = std::ranges::all_of(sweep.points, [&](const campaign::Point& point) {
      return number_cell(point.settings[key].second).has_value();
    });
    for (std::size_t p = 0; p < values.size(); ++p) {
      const std::string& text = sweep.points[p].settings[key].second;
      values[p].push_back(are_numbers ? number_cell(text).value_or(text) : text);
    }
  }
  return values;
}

std::optional<Table> sweep_table(const std::vector<std::filesystem::path>& sources,
                                 bool skip_damaged, const std::string& name,
                                 const Options& options) {
  for (const auto& source : sources) {
    const auto sweep = campaign::read_sweep(source);
    if (!sweep) continue;
    if (sources.size() > 1) {
      support::refuse(
          "{} is a sweep, which cannot be pooled with other sources; name one of its "
          "points, or the sweep alone",
          source.string());
    }
    std::vector<PointTable> points;
    for (const campaign::Point& point : sweep->points) {
      points.push_back({&point, point_table(point, skip_damaged, name, options)});
    }
    Table table = stacked(*sweep, points);
    for (const auto& run : sweep->other_runs) {
      table.warnings.push_back(run.string() +
                               " is not named as a point of the sweep, and is left out");
    }
    return table;
  }
  return std::nullopt;
}

}  // namespace torsamp::analysis
