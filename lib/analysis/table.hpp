#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace torsamp::analysis {

/// A number that the data cannot tell is NaN.
using Cell = std::variant<double, std::int64_t, std::string>;

struct Table {
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
  std::vector<std::string> notes;     // lines that explain the numbers
  std::vector<std::string> warnings;  // lines that cast doubt on them
};

/// A command's options by their names without dashes, with the values as typed. A switch has "".
using Options = std::map<std::string, std::string>;

}  // namespace torsamp::analysis
