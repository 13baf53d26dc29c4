#include <optional>

#include "statistics/estimators/angle_modes.hpp"
#include "statistics/estimators/boltzmann.hpp"
#include "statistics/estimators/space.hpp"
#include "statistics/estimators/torque_integral.hpp"
#include "statistics/numerics/smooth_basis.hpp"
#include "support/error.hpp"

namespace torsamp::statistics {
namespace {

// Each mirror takes the edge of bin j to that of bin n - j. This gives n for those that move the
// grid's angle.
std::vector<int> mirror_edges(const sampling::Grid& grid, const Mirrors& mirrors) {
  const bool is_polar = grid.symmetry == sampling::Symmetry::polar;
  const int quarters = is_polar ? 4 : 2;  // in the range of φ
  std::vector<int> edges;
  for (const Mirror& mirror : mirrors) {
    if (grid.dimensions == 3) {
      if (mirror.is_horizontal && is_polar) edges.push_back(grid.bins);
    } else if (mirror.quarter_turns * grid.bins % quarters == 0) {
      edges.push_back(mirror.quarter_turns * grid.bins / quarters);
    } else {
      support::refuse(
          "--symmetrize: the mirror at {} degrees does not fit {} bins; sample a multiple of {}",
          45 * mirror.quarter_turns, grid.bins, quarters);
    }
  }
  return edges;
}

class AngleSpace : public Space {
 public:
  AngleSpace(const sampling::Description& description, const Mirrors& mirrors,
             const AngleModes& modes)
      : grid_(description.layout.grid),
        temperature_(description.temperature),
        cages_(description.layout.cages),
        mirror_edges_(mirror_edges(grid_, mirrors)),
        whole_(grid_),
        basis_(modes.functions, grid_.bins) {
    finest = {grid_.bins};
    measure = measures(grid_);
    uniform.assign(grid_.bins, 1 / sum_of(measure));
    has_rest = modes.has_rest;
    if (description.torques != sampling::Torques::none) names.emplace_back("torque");
    if (acts_on_the_angle_alone(description) && !cages_) {
      internal_.emplace(grid_, Boltzmann(description));
      names.emplace_back("torque_internal");
    }
    for (const Span band : modes.bands) {
      add_band(band, [&](std::size_t mode) {
        const auto first = modes.functions.begin() + static_cast<std::ptrdiff_t>(mode) * grid_.bins;
        const Vector even = symmetric({first, first + grid_.bins});
        return overlap(even, even, measure);
      });
    }
  }

  Estimates estimates(const sampling::Block& block) const override {
    Estimates found{block.orientations, {block["count"]}};
    Vector& counted = found.values[counting];
    for (int bin = 0; bin < grid_.bins; ++bin) counted[bin] /= block.orientations * measure[bin];
    if (names.size() > torque) found.values.push_back(whole_.estimate(block, temperature_, cages_));
    const double scale = 1 / (temperature_ * block.orientations);
    if (internal_) found.values.push_back(internal_->profile(block["internal"], scale));
    for (Vector& values : found.values) values = symmetric(std::move(values));
    found.modes = basis_.project(found.values, measure);
    return found;
  }

  void add_modes(const Vector& amplitudes, Vector& values) const override {
    basis_.add_series(amplitudes, values);
  }

  Vector nearest_distribution(Vector values, const Estimates& /*sampled*/) const override {
    return non_negative(std::move(values), measure);
  }

 private:
  Vector symmetric(Vector values) const {
    for (const int edge : mirror_edges_) {
      for (int bin = 0; bin < grid_.bins; ++bin) {
        const int image = (edge + grid_.bins - 1 - bin) % grid_.bins;
        if (image > bin) values[bin] = values[image] = (values[bin] + values[image]) / 2;
      }
    }
    return values;
  }

  sampling::Grid grid_;
  double temperature_;
  bool cages_;
  std::vector<int> mirror_edges_;
  TorqueIntegral whole_;
  std::optional<TorqueIntegral> internal_;
  SmoothBasis basis_;
};

}  // namespace

std::unique_ptr<Space> angle_space(const sampling::Description& description,
                                   const Mirrors& mirrors) {
  return std::make_unique<AngleSpace>(description, mirrors, AngleModes(description.layout.grid));
}

}  // namespace torsamp::statistics
