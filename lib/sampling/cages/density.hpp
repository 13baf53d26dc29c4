#pragma once

#include <functional>
#include <span>

#include "sampling/cages/cages.hpp"
#include "sampling/cages/folding.hpp"

namespace torsamp::sampling {

/// The density of one body in its cage, in any field. The cage is cut into panels over which the
/// density changes little, and on each it is the polynomial through the nodes of Gauss and
/// Legendre. Means over the nodes are then exact to rounding, and the density to about 1e-7.
class CageDensity {
 public:
  using Energy = std::function<double(double)>;  // V/kT along the line

  /// The density exp(-energy) from `from` to `to`, times |sin x| if the folding is mirrored.
  /// `waves` bounds the wave number of the energy, and of any function that is to be averaged.
  void fit(const Folding& folding, double from, double to, double waves, const Energy& energy);

  /// That of a body as it slides along an axis, in edges of the box.
  void fit_slide(const Cages& cages, const Frame& frame, std::size_t body, int axis, int layers,
                 double down, double up);

  double at_start() const { return panels_.front().density(-1); }
  double at_end() const { return panels_.back().density(1); }

  /// Adds the chance of each cell; they lie `stride` apart.
  void spread(double* cells, std::size_t stride = 1) const;

  /// Calls `use(x, chance)` for every node.
  void for_each_node(const std::function<void(double, double)>& use) const;

  static constexpr std::size_t nodes = 8;

 private:
  struct Panel {
    double centre, half;
    std::array<double, nodes> values;  // at the nodes: first the energy, and then the density
    std::array<double, nodes> powers;  // coefficients of the density, in t = (x - centre) / half

    double density(double t) const;
    double integral(double t) const;  // of the density over x, from the centre
  };

  void add_panels(double from, double to, const Energy& energy, int splits_left);

  Folding folding_{1, 1};
  double lowest_ = 0;  // energy
  std::vector<Panel> panels_;
};

/// The highest wave number of a series along any great circle.
int highest_wave(const std::vector<Field::Term>& terms);

}  // namespace torsamp::sampling
