#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include "statistics/estimators/boltzmann.hpp"
#include "statistics/estimators/space.hpp"
#include "statistics/estimators/torque_integral.hpp"

namespace torsamp::statistics {
namespace {

// Smooth distributions need fewer, and time and memory grow with this number. Finer detail is not
// lost: it forms one more band, the rest.
constexpr int most_modes = 64;

class AngleSpace : public Space {
 public:
  explicit AngleSpace(const sampling::Description& description)
      : grid_(description.layout.grid), temperature_(description.temperature), whole_(grid_) {
    finest = {grid_.bins};
    measure = measures(grid_);
    uniform.assign(grid_.bins, 1 / sum_of(measure));
    if (description.torques != sampling::Torques::none) names.emplace_back("torque");
    if (acts_on_the_angle_alone(description)) {
      internal_.emplace(grid_, Boltzmann(description));
      names.emplace_back("torque_internal");
    }
    functions_.reserve(static_cast<std::size_t>(most_modes) * grid_.bins);
    grid_.dimensions == 2 ? make_fourier_modes() : make_legendre_modes();
    has_rest = (bands.empty() ? 0 : bands.back().last) + 1 < measure.size();
  }

  Estimates estimates(const sampling::Block& block) const override {
    Estimates found{block.orientations, {block["count"]}};
    for (int bin = 0; bin < grid_.bins; ++bin) {
      found.values[counting][bin] /= block.orientations * measure[bin];
    }
    const double scale = 1 / (temperature_ * block.orientations);
    if (names.size() > torque) found.values.push_back(whole_.profile(whole_torque(block), scale));
    if (internal_) found.values.push_back(internal_->profile(block["internal"], scale));
    found.modes = project(functions_, found.values, measure);
    return found;
  }

  void add_modes(const Vector& amplitudes, Vector& values) const override {
    add_series(functions_, amplitudes, values);
  }

  Vector nearest_distribution(Vector values) const override {
    return non_negative(std::move(values), measure);
  }

 private:
  void make_fourier_modes() {
    const double norm = std::sqrt(2 / grid_.range());
    for (std::size_t k = 1; 2 * k <= most_modes && 2 * k < measure.size(); ++k) {
      const double step = 2 * std::numbers::pi * static_cast<double>(k) / grid_.bins;
      for (const double phase : {0.0, std::numbers::pi / 2}) {
        for (int bin = 0; bin < grid_.bins; ++bin) {
          functions_.push_back(norm * std::cos(step * (bin + 0.5) - phase));
        }
      }
      bands.push_back({2 * k - 2, 2 * k});
    }
  }

  // Stieltjes' recurrence gives the polynomials in cos θ, or cos² θ, that are orthonormal on this
  // very grid. They tend to Legendre's, and unlike those leave no error on coarse grids.
  void make_legendre_modes() {
    Vector x(grid_.bins), before(grid_.bins), now(grid_.bins, std::sqrt(uniform[0]));
    const int power = grid_.symmetry == sampling::Symmetry::polar ? 1 : 2;
    for (int bin = 0; bin < grid_.bins; ++bin) x[bin] = std::cos(power * grid_.centre(bin));
    for (std::size_t k = 1; k <= most_modes && k < measure.size(); ++k) {
      Vector next = now;
      for (int bin = 0; bin < grid_.bins; ++bin) next[bin] *= x[bin];
      add_scaled(next, -overlap(next, before, measure), before);
      add_scaled(next, -overlap(next, now, measure), now);
      before = std::exchange(now, scaled(next, 1 / std::sqrt(overlap(next, next, measure))));
      functions_.insert(functions_.end(), now.begin(), now.end());
      bands.push_back({k - 1, k});
    }
  }

  sampling::Grid grid_;
  double temperature_;
  TorqueIntegral whole_;
  std::optional<TorqueIntegral> internal_;
  Vector functions_;  // the modes, end to end
};

}  // namespace

std::unique_ptr<Space> angle_space(const sampling::Description& description) {
  return std::make_unique<AngleSpace>(description);
}

}  // namespace torsamp::statistics
