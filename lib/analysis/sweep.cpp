#include "analysis/sweep.hpp"

#include <algorithm>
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

Table stacked(const campaign::Sweep& sweep, const std::vector<PointTable>& points) {
  const auto& keys = sweep.keys;
  std::vector<std::string> columns;
  for (const PointTable& own : points) merge_columns(own.table.columns, columns);
  Table all{keys, {}, merge_lines(points, &Table::notes), merge_lines(points, &Table::warnings)};
  if (columns.empty()) {
    support::fail("no point of the sweep has samples; {}", support::join(all.warnings, "; "));
  }
  all.columns.insert(all.columns.end(), columns.begin(), columns.end());
  std::vector<std::vector<Cell>> values;
  for (std::size_t key = 0; key < keys.size(); ++key)
    values.push_back(key_column(sweep.points, key));
  for (std::size_t p = 0; p < points.size(); ++p) {
    const Table& own = points[p].table;
    for (const auto& cells : own.rows) {
      auto& row = all.rows.emplace_back();
      for (const auto& column : values) row.push_back(column[p]);
      for (const auto& name : columns) {
        const std::size_t k = std::ranges::find(own.columns, name) - own.columns.begin();
        row.push_back(k < cells.size() ? cells[k] : no_number);
      }
    }
  }
  return all;
}

}  // namespace

std::vector<Cell> key_column(const std::vector<campaign::Point>& points, std::size_t key) {
  std::vector<Cell> texts, numbers;
  for (const auto& point : points) texts.emplace_back(point.settings[key].second);
  try {
    for (const Cell& cell : texts) {
      const auto& text = std::get<std::string>(cell);
      const bool is_whole = !text.empty() && text.size() < 19 &&  // a double would round a seed
                            text.find_first_not_of("0123456789") == std::string::npos;
      if (is_whole) {
        numbers.emplace_back(static_cast<std::int64_t>(std::stoll(text)));
      } else {
        numbers.emplace_back(text.empty() ? no_number : support::parse_number(text, "a value"));
      }
    }
  } catch (const support::InputError&) {
    return texts;
  }
  return numbers;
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
