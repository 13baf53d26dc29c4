#include "physics/steps/stiffness.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "physics/models.hpp"
#include "physics/random.hpp"
#include "physics/steps/motion.hpp"

namespace torsamp::physics {
namespace {

using Values = std::vector<double>;
using ForceOn = std::function<void(const Bodies&, Columns&)>;

/// Placings of a collision, and the share of them that is softer than the one that counts. The very
/// stiffest placings are rare, and so need fewer kT of margin.
constexpr std::size_t collisions = 256;
constexpr double stiff_share = 0.9;

/// Placings in the field, which resolve the highest order that its series may have.
constexpr std::size_t placings_in_field = 4096;

/// The study's bodies in double precision, with a fixed seed and with nothing around them.
study::Study probe_of(const study::Study& study, std::size_t particles) {
  study::Study probe;
  probe.system = study.system;
  probe.system.start.reset();
  probe.system.particles = static_cast<std::int64_t>(particles);
  probe.dynamics = study.dynamics;
  probe.dynamics.precision = study::Precision::full;
  probe.dynamics.soft_core = HUGE_VAL;
  return probe;
}

/// Orients the bodies at random. The second of a pair is often near the first, as in a nematic.
Bodies oriented(const study::Study& probe, bool in_pairs) {
  Bodies bodies(probe, probe.system.particles);
  const Stream stream(probe, 0, Purpose::start);
  double theta = 0, phi = 0;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const double share = in_pairs && i % 2 == 1 ? 0.05 + 0.95 * stream.uniform(0, i) : 1;
    theta += share * (std::acos(2 * stream.uniform(1, i) - 1) - theta);
    phi += share * (std::numbers::pi * (2 * stream.uniform(2, i) - 1) - phi);
    bodies.kind->point(bodies, i, theta, phi);
  }
  bodies.kind->update_axes(bodies);
  return bodies;
}

/// The stiffness of each `group` successive bodies, by a finite difference along the force.
Values stiffnesses(Bodies bodies, std::size_t group, const Mobility& mobility, double softness,
                   const ForceOn& force_on) {
  const auto distances = [&](const Columns& a, const Columns& b) {
    Values squares, lengths(bodies.size() / group);
    squared_differences(bodies, mobility, a, b, squares);
    for (std::size_t i = 0; i < squares.size(); ++i) lengths[i / group] += squares[i];
    for (double& length : lengths) length = std::sqrt(length);
    return lengths;
  };
  const Columns zero(bodies.coordinates(), bodies.size());
  Columns before = zero, after = zero, direction = zero, no_velocities;
  force_on(bodies, before);
  const Values strengths = distances(before, zero);
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    for (int c = 0; c < zero.count() && strengths[i / group] > 0; ++c) {
      direction[c][i] = before[c][i] / strengths[i / group];
    }
  }
  const double nudge =
      1e-6 * std::min(softness / std::sqrt(mobility.translation), 1 / std::sqrt(mobility.rotation));
  bodies.kind->move({{.kick = nudge * mobility.translation}, {.kick = nudge * mobility.rotation}},
                    direction, zero, zero, bodies, no_velocities);
  force_on(bodies, after);
  Values changes = distances(after, before);
  for (double& change : changes) change = std::isfinite(change) ? change / nudge : 0;
  return changes;
}

double quantile(Values values, double share) {
  std::ranges::sort(values);
  return values[std::lround(share * static_cast<double>(values.size() - 1))];
}

/// A collision in which the orientations stay fixed and one distance shrinks.
struct Approach {
  std::function<Values(const Values&)> energies;  // at a distance for each placing
  double farthest, softness;
  double load;  // the steady force with which the pressure pushes

  /// The distances at which the energy and the load's work together lie `rise` above their least.
  Values turning_points(double rise) const {
    Values outside(collisions, farthest), levels(collisions, rise);
    const Values contact = cross(levels, outside, 0);
    std::ranges::fill(levels, HUGE_VAL);
    // Wells end within two softnesses of the contact, and no load squeezes by more than half of
    // one.
    for (int k = -12; k <= 50; ++k) {
      Values trial = contact;
      for (double& r : trial) r = std::clamp(r + k * softness / 25, r / 2, farthest);
      const Values found = energies(trial);
      for (std::size_t i = 0; i < collisions; ++i) {
        const double level = found[i] + load * trial[i] + rise;
        if (level < levels[i]) levels[i] = level, outside[i] = trial[i];
      }
    }
    return cross(levels, outside, load);
  }

  /// Bisects for the distances, short of `outside`, at which energy + push × distance is `levels`.
  Values cross(const Values& levels, Values outside, double push) const {
    Values inside(collisions, softness / 20), middle(collisions);
    for (double width = farthest; width > 1e-4 * softness; width /= 2) {
      for (std::size_t i = 0; i < collisions; ++i) middle[i] = (inside[i] + outside[i]) / 2;
      const Values found = energies(middle);
      for (std::size_t i = 0; i < collisions; ++i) {
        (found[i] + push * middle[i] < levels[i] ? outside : inside)[i] = middle[i];
      }
    }
    return outside;
  }
};

/// The pressure times the area of a body's side.
double load_of(const study::Study& study, const Shape& shape) {
  return study.system.pressure * shape.volume / shape.softness;
}

Values pair_stiffnesses(const study::Study& study, const Shape& shape, double energy) {
  study::Study probe = probe_of(study, 2 * collisions);
  const double spacing = 3 * shape.cutoff;  // the pairs stand in a row, out of each other's reach
  std::fill_n(probe.system.box.begin(), probe.system.dimensions, spacing);
  probe.system.box[0] *= collisions;
  Bodies bodies = oriented(probe, true);
  Forces forces(probe, {});
  const auto compute = [&](const Bodies& placed) {
    forces.list(placed, 0);
    forces.compute(placed);  // an overlap shows in the energy of its pair
  };
  const auto energies = [&](const Values& distances) {
    for (std::size_t k = 0; k < collisions; ++k) {
      bodies[0][2 * k] = k * spacing - probe.system.box[0] / 2;
      bodies[0][2 * k + 1] = bodies[0][2 * k] + distances[k];
    }
    compute(bodies);
    Values found(collisions);
    const double* halves = forces.internal[bodies.coordinates()];
    for (std::size_t k = 0; k < collisions; ++k) found[k] = 2 * halves[2 * k];
    return found;
  };
  const Approach approach{energies, shape.cutoff, shape.softness, load_of(study, shape)};
  energies(approach.turning_points(energy));
  return stiffnesses(bodies, 2, {study.dynamics, shape}, shape.softness,
                     [&](const Bodies& placed, Columns& total) {
                       compute(placed);
                       add_forces(placed, forces.internal, forces.external, total);
                     });
}

Values stiffnesses_in(const ExternalField& field, const Bodies& bodies, const Mobility& mobility,
                      double softness) {
  const Columns zero(bodies.coordinates(), bodies.size());
  Columns external = zero;
  return stiffnesses(bodies, 1, mobility, softness, [&](const Bodies& placed, Columns& total) {
    field.forces(placed, external);
    add_forces(placed, zero, external, total);
  });
}

Values wall_stiffnesses(const study::Study& study, const Shape& shape, const sampling::Walls& walls,
                        double energy) {
  study::Study probe = probe_of(study, collisions);
  probe.walls = study.walls;
  const int last = probe.system.dimensions - 1;
  const double farthest = shape.length + 10 * walls.sigma;
  probe.system.box[last] = 2 * farthest;
  Bodies bodies = oriented(probe, false);
  const ExternalField field({.walls = walls});
  const auto energies = [&](const Values& heights) {
    std::ranges::copy(heights, bodies[last]);
    Values found(bodies.stride());
    field.energies(bodies, found.data());
    return found;
  };
  energies(Approach{energies, farthest, walls.sigma, load_of(study, shape)}.turning_points(energy));
  return stiffnesses_in(field, bodies, {study.dynamics, shape}, walls.sigma);
}

}  // namespace

double collision_stiffness(const study::Study& study, const sampling::Walls& walls, double energy) {
  const Shape shape = shape_of(study);
  // A pair is at its stiffest where its soft core begins.
  const double of_pair = std::min(energy, study.dynamics.soft_core * study.system.temperature);
  const Values of_pairs = study.system.ideal ? Values{0} : pair_stiffnesses(study, shape, of_pair);
  const Values of_walls = walls.exist ? wall_stiffnesses(study, shape, walls, energy) : Values{0};
  return std::max(quantile(of_pairs, stiff_share), quantile(of_walls, stiff_share));
}

double field_stiffness(const study::Study& study, sampling::Field field) {
  study::Study probe = probe_of(study, placings_in_field);
  probe.walls = study.walls;
  field.walls = {};
  Bodies bodies = oriented(probe, false);
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    bodies[bodies.last_axis()][i] = field.edge * (i + 0.5) / bodies.size();
  }
  const Shape shape = shape_of(study);
  return quantile(
      stiffnesses_in(ExternalField(field), bodies, {study.dynamics, shape}, shape.softness), 1);
}

}  // namespace torsamp::physics
