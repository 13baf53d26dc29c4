// Makes the tables of data in memory, and looks things up in them.
#pragma once

#include "../statistics/checks.hpp"
#include "analysis/analysis.hpp"
#include "support/text.hpp"

namespace tables {
using namespace checks;
using torsamp::analysis::Analysis;
using torsamp::analysis::Options;
using torsamp::analysis::Table;

inline Analysis analysis_of(const MemoryDataset& data) {
  return Analysis(std::make_shared<MemoryDataset>(data));
}

inline Table table(const std::string& name, const MemoryDataset& data,
                   const Options& options = {}) {
  return analysis_of(data).table(name, options);
}

/// The table `error` against other data.
inline Table error_against(const MemoryDataset& other, const MemoryDataset& data, Options options) {
  Analysis analysis = analysis_of(data);
  analysis.add_reference(options["reference"] = "other", analysis_of(other));
  return analysis.table("error", options);
}

inline bool has_column(const Table& found, const std::string& name) {
  return std::ranges::count(found.columns, name) > 0;
}

inline Vector column(const Table& found, const std::string& name) {
  REQUIRE(has_column(found, name));
  const auto k = std::ranges::find(found.columns, name) - found.columns.begin();
  Vector values;
  for (const auto& cells : found.rows) {
    const auto* whole = std::get_if<std::int64_t>(&cells[k]);
    values.push_back(whole != nullptr ? static_cast<double>(*whole) : std::get<double>(cells[k]));
  }
  return values;
}

inline Curve curve(const Table& found, const std::string& name) {
  return {name, column(found, name), column(found, name + "_se")};
}

/// Every column that has errors.
inline std::vector<Curve> curves(const Table& found) {
  std::vector<Curve> all;
  for (const auto& name : found.columns) {
    if (has_column(found, name + "_se")) all.push_back(curve(found, name));
  }
  return all;
}

/// Of a summary.
inline Measured row(const Table& found, const std::string& name) {
  const auto match = std::ranges::find_if(
      found.rows, [&](const auto& cells) { return std::get<std::string>(cells[0]) == name; });
  REQUIRE(match != found.rows.end());
  return {std::get<double>((*match)[1]), std::get<double>((*match)[2])};
}

/// Of the table `error`.
inline Measured delta(const Table& found, const std::string& estimator, double time) {
  const auto match = std::ranges::find_if(found.rows, [&](const auto& cells) {
    return std::get<std::string>(cells[0]) == estimator && std::get<double>(cells[1]) == time;
  });
  REQUIRE(match != found.rows.end());
  const Curve all = curve(found, "delta");
  return {all.value[match - found.rows.begin()], all.se[match - found.rows.begin()]};
}

inline std::string lines(const std::vector<std::string>& texts) {
  return torsamp::support::join(texts, "\n");
}

}  // namespace tables
