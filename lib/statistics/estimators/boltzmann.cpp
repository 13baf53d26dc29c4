#include "statistics/estimators/boltzmann.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace torsamp::statistics {
namespace {

// The factor and its inverse stay finite when squared.
constexpr double largest_exponent = 300;

// The minimum of V only scales the factor, so a coarse search will do.
constexpr int search_points = 512;

}  // namespace

sampling::Vec3 direction(double theta, double phi) {
  return {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
}

bool acts_on_the_angle_alone(const sampling::Description& description) {
  const sampling::Layout& layout = description.layout;
  return description.torques == sampling::Torques::split && layout.director_fold == 0 &&
         !description.field.depends_on_height() &&
         (layout.grid.dimensions == 2 || description.field.is_axial());
}

Boltzmann::Boltzmann(const sampling::Description& description)
    : field_(description.field),
      temperature_(description.temperature),
      lowest_(std::numeric_limits<double>::infinity()),
      dimensions_(description.layout.grid.dimensions) {
  const sampling::Grid coarse{dimensions_, description.layout.grid.symmetry, search_points};
  for (int bin = 0; bin <= coarse.bins; ++bin) {
    for (const auto& u : ring(coarse.edge(bin))) lowest_ = std::min(lowest_, field_.potential(u));
  }
}

std::vector<sampling::Vec3> Boltzmann::ring(double angle) const {
  if (dimensions_ == 2) return {{std::cos(angle), std::sin(angle), 0}};
  std::vector<sampling::Vec3> points(field_.is_axial() ? 1 : ring_points);
  for (int k = 0; k < std::ssize(points); ++k) points[k] = direction(angle, k * ring_step);
  return points;
}

double Boltzmann::at(const sampling::Vec3& u) const {
  const double exponent = (lowest_ - field_.potential(u)) / temperature_;
  return std::exp(std::clamp(exponent, -largest_exponent, largest_exponent));
}

double Boltzmann::operator()(double angle) const {
  const auto points = ring(angle);
  double sum = 0;
  for (const auto& u : points) sum += at(u);
  return sum / static_cast<double>(points.size());
}

}  // namespace torsamp::statistics
