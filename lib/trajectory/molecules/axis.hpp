#pragma once

#include <string>
#include <vector>

namespace torsamp::trajectory {

/// Which direction of a molecule is its orientation. An atom is a name, which stands for the mean
/// of all that have it, or a number from 1 within the molecule, in order of id.
struct MoleculeAxis {
  std::vector<std::string> from, to;  // from the mean of these atoms to the mean of those
  bool dipole = false;
  std::vector<std::string> normal;  // A, B and C give (B - A) × (C - A)

  bool is_set() const { return !from.empty() || !to.empty() || dipole || !normal.empty(); }

  /// Refuses anything but one complete choice.
  void check() const;

  /// Results are pooled only if this agrees.
  std::string name() const;
};

}  // namespace torsamp::trajectory
