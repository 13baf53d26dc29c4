// Where f lives: on the bins of one angle, or on the whole sphere. The estimators and Δ are written
// once, for both.
#pragma once

#include <array>
#include <memory>

#include "sampling/description.hpp"
#include "statistics/numbers.hpp"
#include "statistics/timeline.hpp"

namespace torsamp::statistics {

/// The estimators that are linear in the sums, in the order in which a space supports them.
enum Linear : std::size_t { counting, torque, torque_internal };
inline constexpr std::array<const char*, 3> linear_names{"counting", "torque", "torque_internal"};

/// What the linear estimators make of some samples. Those of a sum of blocks are the weighted mean
/// of those of its terms.
struct Estimates {
  double weight = 0;           // orientations
  std::vector<Vector> values;  // by estimator: bin means, or the coefficients of the harmonics
  std::vector<Vector> modes;   // by estimator: the amplitudes of the leading orthonormal modes
};

class Space {
 public:
  virtual ~Space() = default;

  virtual Estimates estimates(const sampling::Block& block) const = 0;

  /// Adds the modes, at the given amplitudes, to the values.
  virtual void add_modes(const Vector& amplitudes, Vector& values) const = 0;

  std::size_t estimators = 1;  // how many of Linear the data support
  bool is_sphere = false;
  Vector measure;           // ∫ f² is Σ measure values²
  Vector uniform;           // the values of the flat distribution, which no mode changes
  std::vector<Span> bands;  // the modes of each wave number or degree, ascending
  bool has_rest = false;    // whether the values hold finer detail than the modes
};

/// Estimates of a replica's windows, for which each block is estimated only once.
class WindowEstimates {
 public:
  /// Refers to both arguments.
  WindowEstimates(const Space& space, const std::vector<sampling::Block>& blocks)
      : space_(&space), blocks_(&blocks), known_(blocks.size()) {}

  Estimates operator()(Span window);

 private:
  const Space* space_;
  const std::vector<sampling::Block>* blocks_;
  std::vector<Estimates> known_;
};

std::unique_ptr<Space> angle_space(const sampling::Description& description);

/// Refuses data without harmonics.
std::unique_ptr<Space> sphere_space(const sampling::Description& description);

}  // namespace torsamp::statistics
