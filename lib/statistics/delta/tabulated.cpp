#include <algorithm>
#include <cmath>
#include <numbers>

#include "statistics/delta/known.hpp"
#include "support/csv.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::statistics {
namespace {

// Files round their angles. Points this close, as parts of the mean spacing, are the same point or
// a bin's centre; and an angle may lie so many radians outside its range.
constexpr double same_point = 0.02, at_centre = 0.05, outside_range = 1e-3;

// A gap is a hole if it is over an eighth of the period, and three times the median gap.
constexpr double hole_of_period = 1.0 / 8, hole_over_median = 3;

// Each round of the correction takes away most of the error that is left.
constexpr int correction_rounds = 12;

struct TabulatedPoint {
  double angle, f;
};

// Lagrange's cubic through the four nearest points, which are continued past the range by its
// symmetry.
class Interpolation {
 public:
  Interpolation(const sampling::Grid& grid, std::vector<TabulatedPoint> points)
      : period_(grid.dimensions == 2 ? grid.range() : 2 * grid.range()) {
    for (std::size_t k = points.size(); grid.dimensions == 3 && k-- > 0;) {
      points.push_back({period_ - points[k].angle, points[k].f});
    }
    // One period, without a second copy of an end that rounding has moved a little.
    const double least_gap = same_point * period_ / static_cast<double>(points.size());
    const double end = points.front().angle + period_ - least_gap;
    for (const TabulatedPoint& point : points) {
      if (point.angle > end) break;
      if (points_.empty() || point.angle > points_.back().angle + least_gap)
        points_.push_back(point);
    }
  }

  double operator()(double angle) const {
    angle -= period_ * std::floor((angle - points_.front().angle) / period_);
    const auto above =
        std::ranges::upper_bound(points_, angle, {}, &TabulatedPoint::angle) - points_.begin();
    const std::array near{at(above - 2), at(above - 1), at(above), at(above + 1)};
    double sum = 0;
    for (const TabulatedPoint& point : near) {
      double term = point.f;
      for (const TabulatedPoint& other : near) {
        if (&other != &point) term *= (angle - other.angle) / (point.angle - other.angle);
      }
      sum += term;
    }
    return sum;
  }

  /// Whether a stretch without points is so wide that the file cannot be meant for this range.
  bool has_hole() const {
    const auto size = std::ssize(points_);
    Vector gaps;
    for (std::ptrdiff_t k = 0; k < size; ++k) gaps.push_back(at(k + 1).angle - at(k).angle);
    std::ranges::sort(gaps);
    return size < 4 ||
           gaps.back() > std::max(hole_of_period * period_, hole_over_median * gaps[size / 2]);
  }

 private:
  TabulatedPoint at(std::ptrdiff_t k) const {
    const auto size = std::ssize(points_), turns = (k + 2 * size) / size - 2;
    const TabulatedPoint& point = points_[k - turns * size];
    return {point.angle + period_ * static_cast<double>(turns), point.f};
  }

  double period_;
  std::vector<TabulatedPoint> points_;
};

std::vector<TabulatedPoint> read_points(const std::filesystem::path& path,
                                        const sampling::Grid& grid) {
  const support::Csv csv(path);
  const auto first_of = [&](const std::vector<std::string>& names) {
    const auto found = std::ranges::find_if(names, [&](auto& name) { return csv.has(name); });
    return found == names.end() ? "" : *found;
  };
  const std::string angle = first_of({"angle", grid.dimensions == 2 ? "phi" : "theta"});
  std::string value = first_of({"f", "spectral", "torque", "counting"});
  if (value.empty() && csv.names().size() == 2)
    value = csv.names()[csv.names()[0] == angle ? 1 : 0];
  if (angle.empty() || value.empty() || (csv.has("theta") && csv.has("phi"))) {
    support::refuse("{}: a profile in one angle needs the columns angle and f, not {}",
                    path.string(), support::quote(support::join(csv.names(), ", ")));
  }
  const Vector angles = csv.column(angle), values = csv.column(value);
  std::vector<TabulatedPoint> points;
  for (std::size_t row = 0; row < angles.size(); ++row) {
    if (std::abs(angles[row]) > 2.01 * std::numbers::pi) {
      support::refuse("{}: the angle {} is beyond 2 pi; angles are in radians", csv.place(row),
                      angles[row]);
    }
    const bool inside = angles[row] > -outside_range && angles[row] < grid.range() + outside_range;
    if (grid.dimensions == 2 || inside) points.push_back({angles[row], values[row]});
  }
  if (points.size() < 4) support::refuse("{}: a profile needs four angles or more", path.string());
  std::ranges::stable_sort(points, {}, &TabulatedPoint::angle);
  return points;
}

bool are_centres(const std::vector<TabulatedPoint>& points, const sampling::Grid& own) {
  for (int bin = 0; bin < own.bins; ++bin) {
    if (std::abs(points[bin].angle - own.centre(bin)) > at_centre * own.width()) return false;
  }
  return true;
}

// Finds the curve that has the given bin means, by Van Cittert's iteration.
Vector from_bin_means(std::vector<TabulatedPoint> points, const sampling::Grid& own,
                      const sampling::Grid& grid) {
  Vector means;
  for (const TabulatedPoint& point : points) means.push_back(point.f);
  if (own.bins % grid.bins == 0) return Coarsening(measures(own), {own.bins}, {grid.bins})(means);
  for (int bin = 0; bin < own.bins; ++bin) points[bin].angle = own.centre(bin);
  for (int round = 0; round < correction_rounds; ++round) {
    const Vector found = bin_means(own, Interpolation(own, points));
    for (int bin = 0; bin < own.bins; ++bin) points[bin].f += means[bin] - found[bin];
  }
  return bin_means(grid, Interpolation(own, points));
}

}  // namespace

TabulatedProfile read_profile(const std::filesystem::path& path, const sampling::Grid& grid) {
  const auto points = read_points(path, grid);
  const Interpolation curve(grid, points);
  if (curve.has_hole()) {
    support::refuse(
        "{}: its angles, from {:.4g} to {:.4g}, leave out part of the range 0 to {:.4g}",
        path.string(), points.front().angle, points.back().angle, grid.range());
  }
  const sampling::Grid own{grid.dimensions, grid.symmetry, static_cast<int>(points.size())};
  const Vector means =
      are_centres(points, own) ? from_bin_means(points, own, grid) : bin_means(grid, curve);
  const double integral = sum_of_products(means, measures(grid));
  if (!(integral > 0 && std::isfinite(integral))) {
    support::refuse("{}: the profile's integral is {}, so it is no distribution", path.string(),
                    integral);
  }
  return {scaled(means, 1 / integral), integral};
}

}  // namespace torsamp::statistics
