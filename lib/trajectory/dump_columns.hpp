#pragma once

#include <string>
#include <vector>

#include "trajectory/options.hpp"
#include "trajectory/snapshot.hpp"

namespace torsamp::trajectory {

/// Positions in a dump's atom lines. A list is empty if the dump has no such columns.
struct DumpColumns {
  using List = std::vector<std::size_t>;

  List quaternion;  // w, i, j, k; either this or the direction is set
  List direction;   // x, y and perhaps z
  List shape;       // only if it is needed to name the body axis
  List torque;      // x, y, z, or z alone
  List types;       // every column that --types may refer to
  List height;      // a position's z
  bool uses_last = false;
  Contents contents;

  DumpColumns() = default;

  /// Refuses what is missing or ambiguous, with a message that starts with `place`.
  DumpColumns(const std::vector<std::string>& names, const Options& options,
              const std::string& place);
};

}  // namespace torsamp::trajectory
