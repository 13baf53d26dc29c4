#include "physics/samplers/barostat.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/checks.hpp"
#include "physics/models.hpp"

namespace torsamp::physics {

Barostat::Barostat(const Origin& origin)
    : stream_(origin.study, origin.replica, Purpose::volume),
      walls_({.walls = origin.field.walls}),
      energies_(1, origin.study.system.particles),
      shape_(shape_of(origin.study)),
      temperature_(origin.study.system.temperature),
      pressure_(origin.study.system.pressure),
      equilibration_(origin.study.sampling.equilibration),
      // This suits a dense, soft fluid. A gas has sizes 30 times larger, and hard bodies smaller
      // ones.
      size_(origin.state != nullptr ? saved(*origin.state, "volume_move", 1)[0]
                                    : 0.1 / std::sqrt(origin.study.system.particles)) {}

double Barostat::wall_energy(const Bodies& bodies) {
  if (bodies.box.periodic[bodies.last_axis()]) return 0;
  walls_.energies(bodies, energies_[0]);
  return std::accumulate(energies_[0], energies_[0] + bodies.size(), 0.0);
}

bool Barostat::move(Bodies& bodies, std::int64_t step, double before,
                    const PairEnergy& pair_energy) {
  const double growth = size_ * (2 * stream_.uniform(step, 0) - 1);
  const int last = bodies.last_axis(), first = bodies.box.periodic[last] ? 0 : last;
  sampling::Vec3 edges = bodies.box.edges;
  for (int axis = first; axis <= last; ++axis) edges[axis] *= std::exp(growth / (last - first + 1));
  Bodies trial = bodies;
  trial.resize_box(edges);

  // A state weighs V^N exp(-(U + PV)/kT) dV, and dV = V d(ln V). This is how far U may rise.
  const double allowance =
      temperature_ * ((bodies.size() + 1) * growth - std::log(stream_.uniform(step, 1))) -
      pressure_ * (trial.box.volume() - bodies.box.volume()) -
      (wall_energy(trial) - wall_energy(bodies));
  const bool accepted = std::isfinite(allowance) && pair_energy(trial) - before < allowance;

  if (step < equilibration_) {
    constexpr double wanted = 0.4, gain = 0.1,
                     largest = 0.5;  // a size adapts within some 100 moves
    size_ = std::min(size_ * std::exp(gain * ((accepted ? 1 : 0) - wanted)), largest);
  }
  if (!accepted) return false;
  if (const auto fault = box_fault(trial.box, shape_, bodies.precision); !fault.empty()) {
    throw BlowUp(step, "system.pressure has changed the box until " + fault +
                           (growth < 0 ? "; take more particles" : ""));
  }
  bodies = std::move(trial);
  return true;
}

}  // namespace torsamp::physics
