#pragma once

#include <string_view>
#include <vector>

namespace torsamp::sampling {

enum class Symmetry { head_tail, polar };

std::string_view name_of(Symmetry symmetry);

/// From "head-tail" or "polar"; anything else is an InputError that starts with `what`.
Symmetry parse_symmetry(std::string_view name, std::string_view what);

/// Equal bins in one angle: the azimuth φ in two dimensions, the polar angle θ in three.
struct Grid {
  int dimensions = 2;
  Symmetry symmetry = Symmetry::head_tail;
  int bins = 1;

  /// The angle runs from 0 to this: π or 2π in two dimensions, π/2 or π in three.
  double range() const;
  double width() const { return range() / bins; }
  double edge(int bin) const { return bin * width(); }
  double centre(int bin) const { return (bin + 0.5) * width(); }

  /// The bin's share of the integral that normalises f: its width in two dimensions; in three its
  /// exact solid angle, both hemispheres if head and tail are alike, so that all add up to 4π.
  double measure(int bin) const;

  /// The same range in fewer bins. Refuses a count that does not divide, suggesting some that do.
  Grid coarsened(int coarse_bins) const;

  /// Every bin count that coarsened() takes, ascending.
  std::vector<int> divisors() const;

  bool operator==(const Grid&) const = default;
};

}  // namespace torsamp::sampling
