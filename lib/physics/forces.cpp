#include "physics/forces.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/description.hpp"
#include "physics/models.hpp"
#include "physics/simulation.hpp"
#include "sampling/accumulator.hpp"
#include "support/error.hpp"

namespace torsamp::physics {

Forces::Forces(const study::Study& study, const sampling::Field& field)
    : internal(coordinates_in(study.system.dimensions) + 1, study.system.particles),
      external(internal.count() - 1, internal.size()),
      shape_(shape_of(study)),
      field_(field),
      temperature_(study.system.temperature),
      with_positions_(sampling::Accumulator(layout_of(study)).needs_positions()),
      has_soft_core_(std::isfinite(study.dynamics.soft_core)),
      listed_(study, 0) {
  if (study.system.offers == study::Offers::overlaps_and_cages) {
    support::refuse("system.model: {} has no forces, only overlaps", study.system.model);
  }
  kernel_.reset(static_cast<ForceKernel*>(make_kernel(study).release()));
}

void Forces::list(const Bodies& bodies, double skin) {
  if (!kernel_) return;
  skin_ = skin;
  listed_ = bodies;
  const Periods periods = bodies.periods();
  const double reach = padded_reach(shape(), periods), range = reach + skin;
  cells_.sort(bodies, range);
  kernel_->anchor(bodies, cells_);

  const int dimensions = bodies.dimensions;
  const double size = bodies.size();
  double pairs = size * size / 2;  // from the box alone, so that a resumed run lists alike
  bool one_image = true;           // whether no other image can take the nearest one's place
  for (int axis = 0; axis < dimensions; ++axis) {
    pairs *= 1.6 * (range - shape().lever) / periods[axis];
    one_image = one_image && 2 * range < periods[axis];
  }
  pairs_.clear(kernel_->list_layout(), pairs);
  found_.resize(bodies.size() + max_lanes);
  const double most = 1000 + std::pow(4 * range, dimensions) / shape().volume;
  const Cells::Search search{.radius = static_cast<float>(range), .later_only = true};
  for (std::uint32_t slot = 0; slot < bodies.size(); ++slot) {
    std::size_t count = cells_.near(slot, search, found_.data());
    crowded_ = count > most;
    if (crowded_) break;  // so many must overlap, and listing them would take N² memory
    if (one_image) count = kernel_->prune(slot, found_.data(), count, skin + 1e-5 * reach);
    pairs_.add(slot, {found_.data(), count});
  }
  pairs_.flush();
}

bool Forces::compute(const Bodies& bodies, double limit, bool observed) {
  limit_ = limit;
  walls_ = field_.forces(bodies, external);
  if (!(walls_.strongest < limit)) return false;
  if (!kernel_) return true;
  if (!(2 * kernel_->follow(bodies, cells_) <= skin_)) list(bodies, skin_);
  totals_ = {};
  if (observed && bodies.box.periodic[bodies.last_axis()]) totals_.virial = 0;
  return !crowded_ && kernel_->forces(pairs_, cells_, limit, internal, totals_);
}

std::string Forces::fault() const {
  if (!(walls_.strongest < limit_)) {
    return std::isfinite(walls_.strongest)
               ? fmt::format("a particle nearly touches a wall, with a force of {:.3g}",
                             walls_.strongest)
               : "a particle is inside a wall";
  }
  if (crowded_) return "particles overlap, more of them than can fit in one place";
  const double* energy = internal[internal.count() - 1];
  std::size_t worst = 0;
  double most = 0;
  for (std::size_t i = 0; i < internal.size(); ++i) {
    if (!std::isfinite(energy[i])) return fmt::format("particle {} overlaps another", i);
    double force = 0;
    for (int axis = 0; axis < listed_.dimensions; ++axis)
      force = std::hypot(force, internal[axis][i]);
    if (!std::isfinite(force)) return fmt::format("the force on particle {} is not finite", i);
    if (force > most) most = force, worst = i;
  }
  return fmt::format("particle {} nearly overlaps another, with a force of {:.3g}", worst, most);
}

double Forces::pair_energy() const {
  const double* energies = internal[internal.count() - 1];
  return std::accumulate(energies, energies + internal.size(), 0.0);
}

// The virial theorem. Between walls it gives the normal pressure, from the last axis alone. No pair
// meets across that axis, so the pairs' virial is a sum over the bodies there.
double Forces::pressure(const Bodies& bodies) {
  const double ideal = bodies.size() * temperature_;
  if (const int last = bodies.last_axis(); !bodies.box.periodic[last]) {
    const double virial = std::inner_product(bodies[last], bodies[last] + bodies.size(),
                                             internal[last], walls_.virial);
    return (ideal + virial) / bodies.box.volume();
  }
  if (kernel_ && !totals_.virial) {
    totals_ = {.virial = 0};
    kernel_->forces(pairs_, cells_, limit_, internal, totals_);
  }
  return (ideal + totals_.virial.value_or(0) / bodies.dimensions) / bodies.box.volume();
}

const sampling::Frame& Forces::frame(const Bodies& bodies, std::int64_t step) {
  const std::size_t size = bodies.size();
  if (frame_.size() != size) frame_.resize(size);
  bodies.kind->observe(bodies, internal, external, frame_);
  frame_.box = bodies.box;
  if (bodies.has_box()) frame_.pressure = pressure(bodies);
  if (has_soft_core_) frame_.softened_pairs = totals_.softened / static_cast<double>(size);
  for (int axis = 0; with_positions_ && axis < bodies.dimensions; ++axis) {
    frame_.position[axis].assign(bodies[axis], bodies[axis] + size);
    frame_.force[axis].resize(size);
    std::transform(internal[axis], internal[axis] + size, external[axis], frame_.force[axis].data(),
                   std::plus());
  }
  double energy = 0, probe = 0;  // whatever is not finite spoils the probe
  for (std::size_t i = 0; i < size; ++i) {
    energy += internal[internal.count() - 1][i];
    probe += frame_.u[0][i] + frame_.internal[2][i] + frame_.external[2][i];
  }
  if (!std::isfinite(energy + probe)) {
    throw BlowUp(step,
                 "an orientation or a torque is not finite; dynamics.time-step is likely too long");
  }
  frame_.energy = energy;
  return frame_;
}

std::vector<std::vector<double>> forces_at_start(const study::Study& study,
                                                 const sampling::Field& field) {
  const Bodies bodies(study, study.system.start.value().values);
  Forces forces(study, field);
  forces.list(bodies, 0);
  if (!forces.compute(bodies))
    support::refuse("system.start: {}; particles count from 0", forces.fault());
  const sampling::Frame& frame = forces.frame(bodies, 0);
  Columns in_field(1, bodies.size());
  ExternalField(field).energies(bodies, in_field[0]);

  std::vector<std::vector<double>> rows(bodies.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].push_back(forces.internal[bodies.coordinates()][i] + in_field[0][i]);
    for (int axis = 0; axis < bodies.dimensions; ++axis)
      rows[i].push_back(forces.internal[axis][i] + forces.external[axis][i]);
    for (int axis = 3 - (bodies.coordinates() - bodies.dimensions); axis < 3; ++axis) {
      rows[i].push_back(frame.internal[axis][i] + frame.external[axis][i]);
    }
  }
  return rows;
}

}  // namespace torsamp::physics
