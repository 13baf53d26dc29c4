// Random insertion jams far below the densities of liquid crystals. So bodies start apart in a
// larger box, which shrinks while Monte Carlo sweeps keep them clear of each other.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "physics/models.hpp"
#include "physics/samplers/sweeper.hpp"
#include "physics/starts/starts.hpp"

namespace torsamp::physics {
namespace {

void orient_at_random(Bodies& bodies, const Stream& stream) {
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const double phi = std::numbers::pi * (2 * stream.uniform(0, i) - 1);
    bodies.kind->point(bodies, i, std::acos(2 * stream.uniform(1, i) - 1), phi);
  }
  bodies.kind->update_axes(bodies);
}

/// Puts the bodies near random sites of a lattice, at least `apart` from each other in a box that
/// is larger by the factor returned. They keep half of that from the walls.
double scatter(Bodies& bodies, double apart, const Stream& stream) {
  const int dimensions = bodies.dimensions;
  std::array<std::int64_t, 3> counts{1, 1, 1};
  const auto spacing = [&](int axis) { return bodies.box[axis] / counts[axis]; };
  const auto sites = [&] { return counts[0] * counts[1] * counts[2]; };
  while (sites() < static_cast<std::int64_t>(bodies.size())) {
    int widest = 0;
    for (int axis = 1; axis < dimensions; ++axis) {
      if (spacing(axis) > spacing(widest)) widest = axis;
    }
    ++counts[widest];
  }
  double factor = 1;
  for (int axis = 0; axis < dimensions; ++axis) factor = std::max(factor, apart / spacing(axis));

  std::size_t placed = 0;
  for (std::int64_t site = 0; placed < bodies.size(); ++site) {
    if (stream.uniform(2, site) * (sites() - site) > bodies.size() - placed) continue;
    std::int64_t rest = site;
    for (int axis = 0; axis < dimensions; rest /= counts[axis++]) {
      const double play = (spacing(axis) - apart / factor) * stream.uniform(3 + axis, site);
      const double first = bodies.box.periodic[axis] ? -bodies.box[axis] / 2 : apart / factor / 2;
      bodies[axis][placed] = rest % counts[axis] * spacing(axis) + play + first;
    }
    ++placed;
  }
  return factor;
}

/// An ideal gas, whose bodies keep `margin` from the walls.
void spread_evenly(Bodies& bodies, double margin, const Stream& stream) {
  for (int axis = 0; axis < bodies.dimensions; ++axis) {
    const double edge = bodies.box[axis];
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      const double x = stream.uniform(3 + axis, i) - 0.5;
      bodies[axis][i] =
          bodies.box.periodic[axis] ? edge * x : edge / 2 + std::max(edge - 2 * margin, 0.0) * x;
    }
  }
}

}  // namespace

std::optional<Bodies> random_start(const study::Study& study, const sampling::Walls& walls,
                                   std::int64_t replica, const std::function<bool()>& keep_going) {
  Bodies bodies(study, study.system.particles);
  const Stream stream(study, replica, Purpose::start);
  orient_at_random(bodies, stream);
  if (study.system.ideal) {
    spread_evenly(bodies, walls.sigma, stream);
    return bodies;
  }

  const Shape shape = shape_of(study);
  const double kt = study.system.temperature;
  const double apart = walls.exist ? shape.length + 2 * walls.sigma : shape.length;
  double factor = scatter(bodies, apart, stream);
  Sweeper sweeper(study, {.walls = walls}, bodies, Stream(study, replica, Purpose::start_moves),
                  Stream(study, replica, Purpose::start_choices));

  const double pace = 0.04 * shape.softness / shape.length;  // closes a gap by 4 % at most
  const double patience = 20'000 + 20 * std::log(factor) / pace;
  constexpr int settling_sweeps = 50;  // in the final box
  constexpr double tight = 40;         // kT; the box waits for a body whose energy is above this
  std::vector<double> energy(bodies.size());
  for (std::int64_t sweep = 0, settled = 0; settled < settling_sweeps; ++sweep) {
    const auto [x, y, z] = study.system.box;
    bodies.resize_box({factor * x, factor * y, factor * z});
    if (!sweeper.sweep(bodies, sweep, keep_going)) return std::nullopt;
    sweeper.tune();

    std::transform(sweeper.energies(), sweeper.energies() + bodies.size(),
                   sweeper.external_energies(), energy.begin(), std::plus());
    const double mean = std::accumulate(energy.begin(), energy.end(), 0.0) / bodies.size();
    const double strain = std::max(mean, 0.0) / kt;
    if (!std::isfinite(mean)) {
      // Hard bodies work their way out of an overlap. Soft ones cannot, so the box gives way.
      if (study.system.offers != study::Offers::overlaps_and_cages) factor *= 1 + pace;
      settled = 0;
    } else if (std::ranges::max(energy) < (tight + 3 * strain) * kt) {
      settled += factor == 1;
      factor = std::max(1.0, factor * (1 - pace / (1 + strain)));  // slowly enough to order
    }
    if (sweep > patience) {
      throw BlowUp(0,
                   "the particles jammed before they fitted into the box; lower system.particles, "
                   "or set system.start to aligned or to an ordered file");
    }
  }
  return bodies;
}

}  // namespace torsamp::physics
