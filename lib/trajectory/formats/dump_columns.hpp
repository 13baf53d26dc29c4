#pragma once

#include <functional>
#include <string>
#include <vector>

#include "trajectory/formats/format.hpp"

namespace torsamp::trajectory {

/// Which words of a dump's atom lines are read.
struct DumpColumns {
  using List = std::vector<std::size_t>;
  static constexpr std::size_t absent = -1;  // a component that the dump lacks, which is zero

  std::vector<std::pair<Property, std::size_t>> numbers;  // component by component
  List types;                                             // every column that --types may refer to
  bool uses_last = false;
  Contents contents;

  DumpColumns() = default;

  /// Refuses what is missing or ambiguous, with a message that starts with `place`. Before it
  /// refuses, it may ask for the numbers of the first line, to give advice.
  DumpColumns(const std::vector<std::string>& names, const Request& request,
              const std::string& place, const std::function<std::vector<double>()>& first_line);
};

}  // namespace torsamp::trajectory
