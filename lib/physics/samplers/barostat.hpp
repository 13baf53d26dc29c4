#pragma once

#include <functional>

#include "physics/field/external.hpp"
#include "physics/pairs/pair_kernel.hpp"
#include "physics/random.hpp"
#include "physics/simulation.hpp"

namespace torsamp::physics {

struct Origin;

/// Constant pressure for any sampler, by Metropolis moves of ln V that scale all positions. A
/// periodic box keeps its proportions; between walls only their distance changes, as for a piston.
class Barostat {
 public:
  /// The energy of all pairs, which is infinite if bodies overlap.
  using PairEnergy = std::function<double(const Bodies&)>;

  explicit Barostat(const Origin& origin);

  /// Tries one move of bodies whose pairs have the energy `before`, and says whether it was
  /// accepted. Calls `pair_energy` at most once, for the trial. Throws BlowUp if the box gets too
  /// small or too large for the model.
  bool move(Bodies& bodies, std::int64_t step, double before, const PairEnergy& pair_energy);

  void save(State& state) const { state["volume_move"] = {size_}; }

 private:
  double wall_energy(const Bodies& bodies);

  Stream stream_;
  ExternalField walls_;
  Columns energies_;
  Shape shape_;
  double temperature_, pressure_;
  std::int64_t equilibration_;
  double size_;  // the largest change of ln V; it is tuned during equilibration only
};

}  // namespace torsamp::physics
