#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "physics/bodies/kind.hpp"
#include "physics/pairs/cells.hpp"
#include "physics/pairs/pair_list.hpp"
#include "sampling/walls.hpp"

namespace torsamp::physics {

/// What samplers and neighbour lists must know of a potential's bodies, which have unit mass.
struct Shape {
  double cutoff = 0;     // centres farther apart do not interact
  double length = 0;     // centres farther apart do not repel by much more than epsilon
  double softness = 1;   // the distance over which the repulsion sets in, such as sigma
  double volume = 0;     // the least that a body takes up in the densest packing
  double inertia = 1;    // moment about an axis across the body
  bool attracts = true;  // whether a pair's energy can be negative

  // Only for a potential that has clearance():
  double reach = 0;  // centres farther apart have a positive clearance
  double lever = 0;  // the clearance changes by at most lever |Δu| when a body turns

  sampling::Outline outline;  // for contact walls and aligned starts; a point unless it is given
};

/// The distance within which a search must find bodies, with room for the rounding of a search.
inline double padded_reach(const Shape& shape, const Periods& periods) {
  const double reach = shape.reach > 0 ? std::min(shape.reach, shape.cutoff) : shape.cutoff;
  return reach * (1 + 1e-5) + 1e-9 * std::max({periods[0], periods[1], periods[2]});
}

/// A model of pairs, compiled into the loops that Monte Carlo needs, for one precision and one
/// target. It works on its own copy of the bodies, which is ordered by slot.
class PairKernel {
 public:
  virtual ~PairKernel() = default;

  virtual const Shape& shape() const = 0;

  /// Copies the bodies, and takes note of where they are.
  virtual void anchor(const Bodies& bodies, const Cells& cells) = 0;

  /// Decides the moves of bodies [begin, end) one after another. A sweep starts with anchor(), and
  /// with cells that are stretched over its moves.
  virtual void decide(Moves& moves, const Cells& cells, std::size_t begin, std::size_t end) = 0;
};

/// A potential may offer itself as a sum of two parts. The near one is stiff and ends close to the
/// bodies' surfaces; the far one is smooth everywhere.
enum class Part { whole, near, far };

/// Sums over all pairs.
struct PairTotals {
  std::optional<double> virial;  // Σ r·f, which is summed only if it has a value beforehand
  double softened = 0;           // the number of pairs whose energy is above the soft core
};

/// The further loops of a model that offers forces.
class ForceKernel : public PairKernel {
 public:
  virtual PairList::Layout list_layout() const = 0;

  /// Leaves out all but that part from now on. Returns false if the potential has no parts.
  virtual bool keep_only(Part part) = 0;

  /// Copies the bodies. Returns the farthest that one has moved from its anchor, turning included.
  virtual double follow(const Bodies& bodies, const Cells& cells) = 0;

  /// Keeps those of `others` that may interact with `slot` before the two have moved by `skin`
  /// together. Returns their number.
  virtual std::size_t prune(std::uint32_t slot, std::uint32_t* others, std::size_t count,
                            double skin) const = 0;

  /// Writes -∂U/∂(coordinate) to a column each, and then half the energy of each body's pairs.
  /// Returns false if bodies overlap, or if a force is not below `limit`.
  virtual bool forces(const PairList& list, const Cells& cells, double limit, Columns& out,
                      PairTotals& totals) = 0;
};

}  // namespace torsamp::physics
