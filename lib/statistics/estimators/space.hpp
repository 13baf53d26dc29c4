// A space is where a distribution lives, and the modes in which it is expanded. The estimators, Δ
// and the error bars are written once, for every space.
#pragma once

#include <memory>

#include "sampling/description.hpp"
#include "statistics/numerics/bins.hpp"

namespace torsamp::statistics {

/// The estimators that are linear in the sums, in the order in which a space supports them.
enum Linear : std::size_t { counting, torque, torque_internal };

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

  /// The nearest values that are nowhere negative, if the space can tell where they are.
  virtual Vector nearest_distribution(Vector values) const = 0;

  std::vector<std::string> names{"counting"};  // of the linear estimators that the data support
  Resolution finest;                           // the shape of the values
  Vector measure;                              // ∫ f² is Σ measure values²
  Vector uniform;           // the values of the flat distribution, which no mode changes
  std::vector<Span> bands;  // the modes of each wave number or degree, ascending
  bool has_rest = false;    // whether the values hold finer detail than the modes
};

/// The bins of one angle, with Fourier or Legendre modes.
std::unique_ptr<Space> angle_space(const sampling::Description& description);

/// The spherical harmonics. Refuses data without them.
std::unique_ptr<Space> sphere_space(const sampling::Description& description);

/// Estimates of a replica's windows, for which each block is estimated only once.
class WindowEstimates {
 public:
  /// Refers to both arguments.
  WindowEstimates(const Space& space, const std::vector<sampling::Block>& blocks)
      : space_(&space), blocks_(&blocks), known_(blocks.size()) {}

  /// The result holds until the next call.
  const Estimates& operator()(Span window);

 private:
  const Space* space_;
  const std::vector<sampling::Block>* blocks_;
  std::vector<Estimates> known_;
  Estimates mean_;
};

}  // namespace torsamp::statistics
