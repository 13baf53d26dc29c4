#include "sampling/grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::sampling {

std::string_view name_of(Symmetry symmetry) {
  return symmetry == Symmetry::polar ? "polar" : "head-tail";
}

Symmetry parse_symmetry(std::string_view name, std::string_view what) {
  std::string word = support::lower(name);
  std::ranges::replace(word, '_', '-');
  for (const auto symmetry : {Symmetry::head_tail, Symmetry::polar}) {
    if (word == name_of(symmetry)) return symmetry;
  }
  support::refuse("{}: {} is neither head-tail nor polar", what, support::quote(name));
}

double Grid::range() const {
  const double whole = dimensions == 2 ? 2 * std::numbers::pi : std::numbers::pi;
  return symmetry == Symmetry::polar ? whole : whole / 2;
}

double Grid::measure(int bin) const {
  if (dimensions == 2) return width();
  // 2π (cos a - cos b), written so that narrow bins lose no digits.
  const double ring = 4 * std::numbers::pi * std::sin(centre(bin)) * std::sin(width() / 2);
  return symmetry == Symmetry::polar ? ring : 2 * ring;
}

Grid Grid::coarsened(int coarse_bins) const {
  if (coarse_bins > 0 && bins % coarse_bins == 0) return {dimensions, symmetry, coarse_bins};
  const auto all = divisors();
  const std::ptrdiff_t above = std::ranges::lower_bound(all, coarse_bins) - all.begin();
  std::vector<std::string> near;
  for (auto k = std::max<std::ptrdiff_t>(above - 2, 0); k < std::min(above + 2, std::ssize(all));
       ++k) {
    near.push_back(std::to_string(all[k]));
  }
  support::refuse("bins: {} does not divide the finest grid of {} bins; try {}", coarse_bins, bins,
                  support::join(near, ", "));
}

std::vector<int> Grid::divisors() const {
  std::vector<int> found;
  for (int n = 1; n <= bins; ++n) {
    if (bins % n == 0) found.push_back(n);
  }
  return found;
}

}  // namespace torsamp::sampling
