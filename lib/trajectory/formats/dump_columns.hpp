#pragma once

#include <functional>
#include <string>
#include <vector>

#include "trajectory/formats/dump_header.hpp"
#include "trajectory/formats/format.hpp"

namespace torsamp::trajectory {

/// Which words of a dump's atom lines are read.
struct DumpColumns {
  using List = DumpHeader::List;
  static constexpr std::size_t absent = -1;  // a component that the dump lacks, which is zero

  std::vector<std::pair<Property, std::size_t>> numbers;  // component by component
  List types;                                             // every column that --types may refer to
  bool scaled = false;                                    // positions are fractions of the edges
  bool uses_last = false;
  Contents contents;

  DumpColumns() = default;

  /// Gives the numbers of the first line, which help to advise a user whose columns are unknown.
  using FirstLine = std::function<std::vector<double>()>;

  /// Refuses what is missing or ambiguous, with a message that starts with `place`.
  DumpColumns(const std::vector<std::string>& names, const ReadRequest& request,
              const std::string& place, const FirstLine& first_line);

 private:
  void read(Property property, List columns, std::size_t components = 0);
  void choose_orientation(const DumpHeader& header, const ReadRequest& request,
                          const FirstLine& first_line);
  void choose_molecules(const DumpHeader& header, const Options& options);
  void choose_positions(const DumpHeader& header);
  void choose_torques(const DumpHeader& header, const Options& options);
};

}  // namespace torsamp::trajectory
