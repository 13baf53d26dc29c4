#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sampling/grid.hpp"
#include "sampling/vec3.hpp"
#include "trajectory/molecules/axis.hpp"

namespace torsamp::trajectory {

/// How files that belong together are put together.
enum class Join { none, time, processors };

/// What the user said about the files. What is unset or empty is taken from them.
struct Options {
  double temperature = 1;  // in the unit style's own unit: kT for lj, else kelvin
  std::string units;       // a LAMMPS unit style
  std::optional<int> dimensions;
  std::optional<int> body_axis;         // 0, 1, 2 for x, y, z
  sampling::Vec3 axis{0, 0, 1};         // the polar axis, a unit vector
  std::vector<std::string> quaternion;  // columns, in the order w, i, j, k
  std::vector<std::string> direction;   // two or three columns
  std::vector<std::string> torque;      // one or three columns, or GSD chunks to sum
  std::vector<std::string> forces;      // two or three columns, or GSD chunks to sum
  MoleculeAxis molecule_axis;           // if it is set, the bodies are molecules
  bool ignore_torques = false;
  std::vector<std::string> types;  // sorted
  std::int64_t skip = 0;           // frames at the start of each trajectory
  std::optional<Join> join;
  std::optional<sampling::Symmetry> symmetry;
  int bins = 1000;
  int degree = 0;
  int director_fold = 0;  // as in sampling::Layout
  int layers = 0;

  bool needs_positions() const { return layers > 0 || molecule_axis.is_set(); }
};

}  // namespace torsamp::trajectory
