#pragma once

#include "api/arrays.hpp"
#include "trajectory/molecules/molecules.hpp"

namespace torsamp::api {

/// A caller's atoms, of which `import`'s own stage makes molecules.
class Atoms {
 public:
  /// `table` has the columns molecule, mass and perhaps charge.
  Atoms(const trajectory::MoleculeAxis& axis, const std::vector<std::string>& names,
        const Array* table);
  Atoms(const Atoms&) = delete;  // the stage refers to the notes
  Atoms& operator=(const Atoms&) = delete;

  /// `forces` and `cell` may be null.
  void make(const Array* positions, const Array* forces, const Array* cell,
            trajectory::BodyFrame& bodies);

  /// What was found in all frames so far.
  const trajectory::Notes& notes();

 private:
  trajectory::Notes notes_;
  trajectory::Molecules molecules_;
  trajectory::RawFrame frame_;
};

}  // namespace torsamp::api
