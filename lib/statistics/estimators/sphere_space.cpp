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
  SphereSpace(const sampling::Description& description, const Mirrors& mirrors)
      : temperature_(description.temperature), mirrors_(mirrors) {
    const sampling::Layout& layout = description.layout;
    if (description.torques != sampling::Torques::none) names.emplace_back("torque");
    finest = {sampling::harmonic_count(layout.degree)};
    measure.assign(finest.bins, 1);
    uniform.resize(measure.size());
    uniform[0] = std::sqrt(0.25 / std::numbers::pi);
    const std::size_t step = layout.grid.symmetry == sampling::Symmetry::polar ? 1 : 2;
    for (std::size_t l = step; l * l < measure.size(); l += step) {
      add_band({l * l, (l + 1) * (l + 1)}, [&](std::size_t mode) {
        Vector unit(2 * l + 1);
        unit[mode - l * l] = 1;
        make_symmetric(unit);
        return unit[mode - l * l];
      });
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
      for (Vector& values : found.values) make_symmetric({&values[band.first], band.size()});
    }
    found.modes = found.values;
    return found;
  }

  void add_modes(const Vector& amplitudes, Vector& values) const override {
    add_scaled(values, 1, amplitudes);
  }

  // Coefficients do not show where f is negative. Only its values on a SphereGrid do.
  Vector nearest_distribution(Vector values, const Estimates& /*sampled*/) const override {
    return values;
  }

 private:
  // Takes the coefficients of one degree, from m = -l to l.
  void make_symmetric(std::span<double> coefficients) const {
    const std::size_t l = coefficients.size() / 2;
    for (const Mirror& mirror : mirrors_) {
      for (std::size_t m = 0; m <= l; ++m) {
        double &cosine = coefficients[l + m], &sine = coefficients[l - m];
        if (mirror.is_horizontal) {
          if ((l + m) % 2 == 1) cosine = sine = 0;
        } else if (m > 0) {  // the wave m is reflected as a vector is, at m times the angle
          const Mirror of_wave{static_cast<int>(m * mirror.quarter_turns % 4)};
          const sampling::Vec3 image = of_wave({cosine, sine, 0});
          cosine = (cosine + image[0]) / 2;
          sine = (sine + image[1]) / 2;
        }
      }
    }
  }

  double temperature_;
  Mirrors mirrors_;
};

}  // namespace

std::unique_ptr<Space> sphere_space(const sampling::Description& description,
                                    const Mirrors& mirrors) {
  if (description.layout.grid.dimensions == 2) {
    support::refuse("--sphere: these orientations lie in a plane");
  }
  if (description.layout.degree == 0) {
    support::refuse("--sphere: no harmonics were sampled; set sampling.degree, or import --degree");
  }
  return std::make_unique<SphereSpace>(description, mirrors);
}

}  // namespace torsamp::statistics
