#pragma once

#include <complex>

#include "sampling/description.hpp"
#include "statistics/numerics/numbers.hpp"

namespace torsamp::statistics {

/// As many orthonormal waves along the box's last axis as it has layers. Between walls they are
/// cosines, which leave no boundary term in the force balance. Otherwise they are cosines and
/// sines.
class LayerModes {
 public:
  /// Refuses data without layers.
  explicit LayerModes(const sampling::Description& description);

  std::size_t size() const { return modes_.size(); }
  double edge() const { return edge_; }
  double thickness() const { return edge_ / static_cast<double>(size()); }
  int half_waves(std::size_t mode) const { return static_cast<int>(modes_[mode].half_waves); }
  double wave_number(std::size_t mode) const;

  /// The modes that are even about the middle of the box come first, from the flat one on.
  std::size_t even_modes() const { return even_modes_; }

  /// The amplitudes of a function that has these means in the layers.
  Vector amplitudes(const Vector& values) const;

  /// The same for the function that has this slope. That of the flat mode is given as 0.
  Vector amplitudes_from_slope(const Vector& slope) const;

  Vector values(const Vector& amplitudes) const;

 private:
  using Complex = std::complex<double>;

  // In layer j the mode is Re[factor exp(-iπ half_waves j / layers)].
  struct Mode {
    std::size_t half_waves;
    Complex factor;
  };

  std::vector<Complex> transform(std::vector<Complex> terms) const;

  double edge_;
  std::vector<Mode> modes_;
  std::size_t even_modes_ = 0;
  std::vector<Complex> chirp_, kernel_;  // for Bluestein's algorithm, if that is needed
};

}  // namespace torsamp::statistics
