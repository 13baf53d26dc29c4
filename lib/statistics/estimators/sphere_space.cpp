#include <cmath>
#include <numbers>

#include "sampling/harmonics.hpp"
#include "statistics/estimators/space.hpp"
#include "support/error.hpp"

namespace torsamp::statistics {
namespace {

// Values and modes are the same here: the coefficients of f in the real spherical harmonics.
class SphereSpace : public Space {
 public:
  explicit SphereSpace(const sampling::Description& description)
      : temperature_(description.temperature) {
    const sampling::Layout& layout = description.layout;
    if (description.torques != sampling::Torques::none) names.emplace_back("torque");
    finest = {sampling::harmonic_count(layout.degree)};
    measure.assign(finest.bins, 1);
    uniform.resize(measure.size());
    uniform[0] = std::sqrt(0.25 / std::numbers::pi);
    const std::size_t step = layout.grid.symmetry == sampling::Symmetry::polar ? 1 : 2;
    for (std::size_t l = step; l * l < measure.size(); l += step) {
      bands.push_back({l * l, (l + 1) * (l + 1)});
    }
  }

  // ⟨t·RY⟩ = l (l + 1) kT ⟨Y⟩
  Estimates estimates(const sampling::Block& block) const override {
    Estimates found{block.orientations, {names.size(), uniform}};
    for (const Span band : bands) {
      const double eigenvalue = (square(static_cast<double>(band.size())) - 1) / 4;
      for (std::size_t k = band.first; k < band.last; ++k) {
        found.values[counting][k] = block["harmonic_count"][k] / block.orientations;
        if (names.size() <= torque) continue;
        found.values[torque][k] =
            block["harmonic_torque"][k] / (block.orientations * temperature_ * eigenvalue);
      }
    }
    found.modes = found.values;
    return found;
  }

  void add_modes(const Vector& amplitudes, Vector& values) const override {
    add_scaled(values, 1, amplitudes);
  }

  // Coefficients do not show where f is negative. Only its values on a SphereGrid do.
  Vector nearest_distribution(Vector values) const override { return values; }

 private:
  double temperature_;
};

}  // namespace

std::unique_ptr<Space> sphere_space(const sampling::Description& description) {
  if (description.layout.grid.dimensions == 2) {
    support::refuse("sphere: these orientations lie in a plane");
  }
  if (description.layout.degree == 0) {
    support::refuse("sphere: no harmonics were sampled; set sampling.degree, or import --degree");
  }
  return std::make_unique<SphereSpace>(description);
}

}  // namespace torsamp::statistics
