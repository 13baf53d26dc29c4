#pragma once

#include <optional>

#include "physics/pairs/pair_kernel.hpp"
#include "physics/samplers/sampler.hpp"

namespace torsamp::physics {

/// Where a body that slides along an axis meets another.
struct Stop {
  double distance;  // how far it can slide
  double lever;     // the distance between the two centres along that axis when they touch
};

/// A request to slide the bodies first, first + stride, ... along an axis, and the answer.
struct Slides {
  int axis = 0;
  std::size_t first = 0, stride = 1;
  double limit = 0;            // no body slides farther; at most the shape's cutoff
  std::vector<Stop> down, up;  // by body; a neighbour replaces a stop if it is met sooner
};

/// The further loops of a model that offers overlaps and cages. Each refers to the bodies and the
/// cells that were last given to anchor(), which must still be as they were.
///
/// Bodies that touch, to within rounding, count as overlapping. In decide(), a body that overlaps
/// before its move has an infinite energy, and may make any move that leaves it less deep.
class HardKernel : public PairKernel {
 public:
  /// Promises that no bodies given from now on overlap, which spares decide() looking for that.
  virtual void vouch() = 0;

  /// One of the bodies that overlap another.
  virtual std::optional<std::size_t> overlapping(const Cells& cells) = 0;

  /// The angles by which each body can turn towards its tangent, `ahead`, and away from it, `back`,
  /// until it touches another. Both are π if nothing is in its way.
  virtual void turn(const Cells& cells, const sampling::Components& tangents, double* back,
                    double* ahead) = 0;

  virtual void slide(const Cells& cells, Slides& slides) = 0;
};

/// A contact that lies behind by less than this angle is the one that a body is in, to rounding. It
/// is the root of the rounding error, since that is how far a grazing contact can be misplaced.
inline constexpr double touching_angle = 1e-7;

/// The sampler of every hard model, and its checks.
std::unique_ptr<Simulation> make_hard_sampler(Origin origin);
void refuse_soft_walls(const study::Study& study);
void refuse_overlapping_start(const study::Study& study, const sampling::Field& field);

}  // namespace torsamp::physics
