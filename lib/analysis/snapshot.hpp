// A replica's last configuration, with all that is needed to draw it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/collection.hpp"
#include "study/configuration.hpp"

namespace torsamp::analysis {

struct Snapshot {
  struct Body {
    std::string shape;  // ellipsoid, rectangle or spherocylinder
    double length = 0;  // from end to end, along its axis
    double width = 0;
  };

  study::Configuration configuration;  // as it is stored
  Body body;
  sampling::Box box;
  bool is_on_grid = false;  // free rotors have no positions; their box is one of unit cells
  std::int64_t step = 0;
  std::vector<std::string> notes;

  /// The configuration, with bodies that have no positions at the centres of their cells.
  study::Configuration placed() const;
};

/// Replicas are numbered as `profile` numbers them. By default it is the one that has come
/// furthest.
Snapshot snapshot(const store::Collection& sources, std::optional<std::int64_t> replica);

}  // namespace torsamp::analysis
