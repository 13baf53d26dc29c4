#pragma once

#include <functional>
#include <memory>

#include "physics/field/external.hpp"
#include "physics/pairs/pair_kernel.hpp"
#include "physics/random.hpp"

namespace torsamp::physics {

/// Metropolis sweeps. Each body in turn gets one move, whose kind is drawn at random. A body stays
/// put until its turn comes, so all proposals are made beforehand, on vectors.
class Sweeper {
 public:
  Sweeper(const study::Study& study, const sampling::Field& field, const Bodies& bodies,
          const Stream& sizes, const Stream& choices);

  /// Returns false, with the bodies as they were, if `keep_going` is given and says no.
  bool sweep(Bodies& bodies, std::int64_t step, const std::function<bool()>& keep_going = {});

  /// Counts the last sweep, and now and then adjusts the mix. This breaks the balance.
  void tune();

  /// The pair energy that each body had before its last move.
  const double* energies() const { return moves_[Moves::energy]; }

  /// The same for its energy in the field and at the walls.
  const double* external_energies() const { return in_field_[0]; }

  /// Null for an ideal model.
  PairKernel* kernel() const { return kernel_.get(); }

  MoveMix mix;

 private:
  std::unique_ptr<PairKernel> kernel_;
  ExternalField field_;
  double temperature_, longest_stride_;
  bool polar_;
  bool hard_;  // hard bodies are tested against whole cells, which need no stretching
  Stream sizes_, choices_;
  Columns normal_, uniform_, in_field_;
  Moves moves_;
  Cells cells_;
};

}  // namespace torsamp::physics
