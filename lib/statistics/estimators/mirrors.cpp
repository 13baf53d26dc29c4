#include "statistics/estimators/mirrors.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "statistics/estimators/boltzmann.hpp"
#include "support/error.hpp"

namespace torsamp::statistics {
namespace {

// A field is stored as a series that was fitted to its formula, so its symmetry is exact only to
// about this part of its size, or of kT. A smaller asymmetry changes Δ by under 1e-14.
constexpr double field_tolerance = 1e-7;

// The field is compared at so many points, spread by irrational steps. It is a finite series, so
// it cannot agree with its image at all of them by accident.
constexpr int trial_points = 200;

bool suits_box(const Mirror& mirror, const sampling::Description& description) {
  if (mirror.quarter_turns % 2 == 0) return true;
  const sampling::Box& box = description.box;
  if (box.periodic[0] != box.periodic[1]) return false;
  return description.ideal || (box[0] > 0 && box[0] == box[1]);
}

bool suits_field(const Mirror& mirror, const sampling::Description& description) {
  const sampling::Field& field = description.field;
  const int dimensions = description.layout.grid.dimensions;
  sampling::Vec3 up{};
  up[dimensions - 1] = 1;
  const double rise = mirror(up)[dimensions - 1];
  if (field.depends_on_height() && rise == 0) return false;
  for (int k = 1; k <= trial_points; ++k) {
    const auto spread = [k](double step) { return std::fmod(k * step, 1.0); };
    const double theta = std::numbers::pi * (dimensions == 2 ? 0.5 : spread(std::numbers::sqrt2));
    const sampling::Vec3 u = direction(theta, 2 * std::numbers::pi * spread(std::numbers::phi));
    const double z = field.edge * spread(std::numbers::sqrt3);
    const double own = field.potential(z, u);
    const double image = field.potential(rise < 0 ? field.edge - z : z, mirror(u));
    const double size = std::min(std::abs(own), std::abs(image)) + description.temperature;
    if (own != image && !(std::abs(own - image) <= field_tolerance * size)) return false;
  }
  return true;
}

}  // namespace

sampling::Vec3 Mirror::operator()(const sampling::Vec3& u) const {
  if (is_horizontal) return {u[0], u[1], -u[2]};
  sampling::Vec3 image{u[0], -u[1], u[2]};
  for (int turn = 0; turn < quarter_turns; ++turn) image = {-image[1], image[0], image[2]};
  return image;
}

Mirrors shared_mirrors(const sampling::Description& description) {
  if (description.torques != sampling::Torques::split) {
    support::refuse("--symmetrize needs the field, to find its mirrors, and an import has none");
  }
  const sampling::Layout& layout = description.layout;
  Mirrors found{{0}, {2}, {1}, {3}};
  if (layout.grid.dimensions == 3) found.push_back({.is_horizontal = true});
  std::erase_if(found, [&](const Mirror& mirror) {
    return !suits_box(mirror, description) || !suits_field(mirror, description);
  });
  if (found.empty()) {
    support::refuse(
        "--symmetrize: the field and the box share no mirror; those that are tried lie along the "
        "axes and, if the box is square, along its diagonals");
  }
  // Any mirror of the system turns the director with the bodies, and leaves its frame left-handed.
  return layout.director_fold == 0 ? found : Mirrors{{0}};
}

}  // namespace torsamp::statistics
