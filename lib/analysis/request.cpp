#include "analysis/request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

// A bin size that is typed with four digits is recognised.
constexpr double size_tolerance = 1e-3;

// 0.01, 1e-3pi, 0.5*pi, pi/100 or 1e-3pi/2.
double parse_angle(const std::string& text) {
  const auto number = [](std::string_view part) {
    return support::parse_number(part, "--bin-size");
  };
  const auto fraction = support::split(support::lower(text), "/");
  if (fraction.size() > 2) return number(text);
  std::string_view above = fraction[0];
  double size = fraction.size() == 2 ? 1 / number(fraction[1]) : 1;
  if (!above.ends_with("pi") && !above.ends_with("π")) return size * number(above);
  above = support::trim(above.substr(0, above.size() - 2));  // both have two bytes
  if (above.ends_with('*')) above.remove_suffix(1);
  return size * std::numbers::pi * (above.empty() ? 1 : number(above));
}

int bins_of_size(const std::string& text, const sampling::Grid& finest) {
  const double size = parse_angle(text), bins = finest.range() / size;
  if (!(size > 0 && std::isfinite(size))) {
    support::refuse("--bin-size: must be positive, not {}", support::quote(text));
  }
  const int nearest = std::ranges::min(finest.divisors(), {},
                                       [&](int count) { return std::abs(std::log(count / bins)); });
  if (std::abs(nearest / bins - 1) > size_tolerance) {
    support::refuse(
        "--bin-size: {} does not fit the finest grid of {} bins; try {:.6g}pi ({} bins)",
        support::quote(text), finest.bins, finest.range() / std::numbers::pi / nearest, nearest);
  }
  return nearest;
}

void require_layers(const sampling::Layout& finest) {
  if (finest.layers > 0) return;
  support::refuse("no positions were sampled; set sampling.layers, or import --layers");
}

// A number of bins or of layers, as `parts` says, into which the `finest` can be merged.
int divisor_from(const std::string& text, const char* option, int finest, const char* parts) {
  const int count = support::parse_integer(text, option, 1, support::max_bins);
  if (finest % count == 0) return count;
  const auto fitting = sampling::Grid{.bins = finest}.divisors();
  const auto above = std::ranges::lower_bound(fitting, count);
  const auto first = std::ranges::prev(above, 2, fitting.begin());
  const auto last = std::ranges::next(above, 2, fitting.end());
  support::refuse("{}: {} does not divide the finest grid of {} {}; try {}", option, count, finest,
                  parts, fmt::join(first, last, ", "));
}

}  // namespace

std::optional<double> Request::positive(const std::string& option) const {
  if (!has(option)) return std::nullopt;
  const double value = support::parse_number(text(option), "--" + option);
  if (value <= 0) support::refuse("--{}: must be positive, not {}", option, value);
  return value;
}

std::vector<std::string> Request::list(const std::string& option) const {
  return has(option) ? support::split(text(option), ",") : std::vector<std::string>{};
}

statistics::Cut Request::cut() const {
  const double time = has("discard") ? support::parse_number(text("discard"), "--discard") : 0;
  if (time < 0) support::refuse("--discard: must not be negative, not {}", time);
  return {time};
}

std::vector<int> Request::bin_counts(const sampling::Grid& finest) const {
  if (has("bins") && has("bin-size")) support::refuse("give --bins or --bin-size, not both");
  std::vector<int> counts;
  for (const auto& word : list("bins")) {
    counts.push_back(divisor_from(word, "--bins", finest.bins, "bins"));
  }
  for (const auto& word : list("bin-size")) counts.push_back(bins_of_size(word, finest));
  return counts;
}

std::optional<int> Request::bin_count(const sampling::Grid& finest) const {
  const auto counts = bin_counts(finest);
  if (counts.size() > 1) support::refuse("--bins: this command takes one bin size, not a list");
  return counts.empty() ? std::nullopt : std::optional(counts[0]);
}

Domain Request::domain(const sampling::Description& description) const {
  if (has("joint")) {
    for (const char* option : {"bins", "bin-size", "sphere", "symmetrize"}) {
      if (has(option)) support::refuse("--{} does not go with --joint", option);
    }
    require_layers(description.layout);
    return Domain::joint;
  }
  if (has("symmetrize")) statistics::shared_mirrors(description);
  if (has("sphere")) statistics::sphere_space(description);
  return has("sphere") ? Domain::sphere : Domain::angle;
}

std::vector<statistics::Resolution> Request::joint_grids(const sampling::Layout& finest) const {
  const auto words = support::split(text("joint"), ",x;");
  if (words.empty() || words.size() % 2 != 0) {
    support::refuse("--joint: give NZ,NANGLE, such as {},{}", finest.layers, finest.grid.bins);
  }
  std::vector<statistics::Resolution> grids;
  for (std::size_t k = 0; k < words.size(); k += 2) {
    const int bins = divisor_from(words[k + 1], "--joint", finest.grid.bins, "bins");
    grids.push_back({bins, divisor_from(words[k], "--joint", finest.layers, "layers")});
  }
  return grids;
}

statistics::Resolution Request::joint_grid(const sampling::Layout& finest) const {
  const auto grids = joint_grids(finest);
  if (grids.size() > 1) support::refuse("--joint: this command takes one grid, not a list");
  return grids[0];
}

int Request::layer_count(const sampling::Layout& finest) const {
  require_layers(finest);
  if (!has("layers")) return finest.layers;
  return divisor_from(text("layers"), "--layers", finest.layers, "layers");
}

}  // namespace torsamp::analysis
