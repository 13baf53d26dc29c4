// A space is where a distribution lives, and the modes in which it is expanded. The estimators, Δ
// and the error bars are written once, for every space.
#pragma once

#include <memory>

#include "statistics/estimators/mirrors.hpp"
#include "statistics/numerics/bins.hpp"

namespace torsamp::statistics {

/// The estimators that are linear in the sums, in the order in which a space supports them. In the
/// joint space the last two are `force_torque`, and the estimate from forces alone.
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
  virtual Vector nearest_distribution(Vector values, const Estimates& sampled) const = 0;

  std::vector<std::string> names{"counting"};  // of the linear estimators that tables show
  Resolution finest;                           // the shape of the values
  Vector measure;                              // ∫ f² is Σ measure values²
  Vector uniform;           // the values of the flat distribution, which no mode changes
  std::vector<Span> bands;  // the modes of each wave number or degree, ascending
  bool has_rest = false;    // whether the values hold finer detail than the modes
  Vector freedom;           // how many modes of each band symmetry leaves free

  /// If the bands lie in two dimensions, and so have no one order: those next to each, and itself.
  std::vector<std::vector<std::size_t>> neighbours;

 protected:
  /// `kept` gives the part of a mode's power that is even. A band without any is left out.
  void add_band(Span modes, const std::function<double(std::size_t)>& kept = nullptr);
};

/// The bins of one angle, with Fourier or Legendre modes. Estimates are averaged over the mirrors.
std::unique_ptr<Space> angle_space(const sampling::Description& description,
                                   const Mirrors& mirrors = {});

/// The spherical harmonics. Refuses data without them.
std::unique_ptr<Space> sphere_space(const sampling::Description& description,
                                    const Mirrors& mirrors = {});

/// Layers and bins together, for as many particles as the frames of `sample` have.
std::unique_ptr<Space> joint_space(const sampling::Description& description,
                                   const sampling::Block& sample);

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
