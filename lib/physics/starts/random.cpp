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
/// is larger by the factor returned.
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
      bodies[axis][placed] = rest % counts[axis] * spacing(axis) + play - bodies.box[axis] / 2;
    }
    ++placed;
  }
  return factor;
}

void resize_box(Bodies& bodies, const sampling::Vec3& box, double factor) {
  for (int axis = 0; axis < bodies.dimensions; ++axis) {
    const double ratio = factor * box[axis] / bodies.box[axis];
    for (std::size_t i = 0; i < bodies.size(); ++i) bodies[axis][i] *= ratio;
    bodies.box.edges[axis] = factor * box[axis];
  }
}

}  // namespace

std::optional<Bodies> random_start(const study::Study& study, std::int64_t replica,
                                   const std::function<bool()>& keep_going) {
  Bodies bodies(study, study.system.particles);
  const Stream stream(study, replica, Purpose::start);
  orient_at_random(bodies, stream);
  if (!bodies.has_box()) return bodies;

  const Shape shape = make_kernel(study)->shape();
  const double kt = study.system.temperature;
  double factor = scatter(bodies, shape.length, stream);
  Sweeper sweeper(study, {}, bodies, Stream(study, replica, Purpose::start_moves),
                  Stream(study, replica, Purpose::start_choices));

  const double pace = 0.04 * shape.softness / shape.length;  // closes a gap by 4 % at most
  const double patience = 20'000 + 20 * std::log(factor) / pace;
  constexpr int settling_sweeps = 50;  // in the final box
  constexpr double tight = 40;         // kT; the box waits for a body whose energy is above this
  for (std::int64_t sweep = 0, settled = 0; settled < settling_sweeps; ++sweep) {
    resize_box(bodies, study.system.box, factor);
    if (!sweeper.sweep(bodies, sweep, keep_going)) return std::nullopt;
    sweeper.tune();

    const double* energy = sweeper.energies();
    const double mean = std::accumulate(energy, energy + bodies.size(), 0.0) / bodies.size();
    const double strain = std::max(mean, 0.0) / kt;
    if (!std::isfinite(mean)) {
      factor *= 1 + pace;  // an overlap: give way
      settled = 0;
    } else if (*std::max_element(energy, energy + bodies.size()) < (tight + 3 * strain) * kt) {
      settled += factor == 1;
      factor = std::max(1.0, factor * (1 - pace / (1 + strain)));  // slowly enough to order
    }
    if (sweep > patience) {
      throw BlowUp(0,
                   "the particles jammed before they fitted into the box; lower system.particles, "
                   "or give an ordered system.start");
    }
  }
  return bodies;
}

}  // namespace torsamp::physics
