#include "physics/forces.hpp"

#include <algorithm>
#include <cmath>

#include "physics/models.hpp"
#include "physics/simulation.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

sampling::Vec3 vector_at(const Columns& columns, int first, std::size_t i) {
  return {columns[first][i], columns[first + 1][i], columns[first + 2][i]};
}

}  // namespace

Forces::Forces(const study::Study& study, const sampling::Field& field)
    : internal(coordinates_in(study.system.dimensions) + 1, study.system.particles),
      external(study.system.dimensions == 2 ? 1 : 3, study.system.particles),
      kernel_(make_kernel(study)),
      field_(field),
      listed_(study, 0) {}

void Forces::list(const Bodies& bodies, double skin) {
  if (!kernel_) return;
  skin_ = skin;
  listed_ = bodies;
  const double reach = padded_reach(shape(), bodies.box), range = reach + skin;
  cells_.sort(bodies, range);
  kernel_->anchor(bodies, cells_);

  const int dimensions = bodies.dimensions;
  const double size = bodies.size();
  double pairs = size * size / 2;  // an estimate from the box, since none may come from the past
  bool one_image = true;           // whether no other image can take the nearest one's place
  for (int axis = 0; axis < dimensions; ++axis) {
    pairs *= 1.6 * (range - shape().lever) / bodies.box[axis];
    one_image = one_image && 2 * range < bodies.box[axis];
  }
  pairs_.clear(kernel_->list_layout(), pairs);
  found_.resize(bodies.size() + max_lanes);
  const double most = 1000 + std::pow(4 * range, dimensions) / shape().volume;
  const Cells::Search search{.radius = static_cast<float>(range), .later_only = true};
  for (std::uint32_t slot = 0; slot < bodies.size(); ++slot) {
    std::size_t count = cells_.near(slot, search, found_.data());
    crowded_ = count > most;
    if (crowded_) break;  // rather than list all pairs of a heap
    if (one_image) count = kernel_->prune(slot, found_.data(), count, skin + 1e-5 * reach);
    pairs_.add(slot, {found_.data(), count});
  }
  pairs_.flush();
}

bool Forces::compute(const Bodies& bodies, double limit) {
  field_.forces(bodies, external);
  if (!kernel_) return true;
  if (!(2 * kernel_->follow(bodies, cells_) <= skin_)) list(bodies, skin_);
  return !crowded_ && kernel_->forces(pairs_, cells_, limit, internal);
}

std::string Forces::fault() const {
  if (crowded_) return "particles overlap, more of them than can fit in one place";
  const double* energy = internal[internal.count() - 1];
  std::size_t worst = 0;
  double most = 0;
  for (std::size_t i = 0; i < internal.size(); ++i) {
    if (!std::isfinite(energy[i])) return fmt::format("particle {} overlaps another", i);
    const sampling::Vec3 f = vector_at(internal, 0, i);
    const double force = std::hypot(f[0], f[1], listed_.dimensions == 3 ? f[2] : 0);
    if (!std::isfinite(force)) return fmt::format("the force on particle {} is not finite", i);
    if (force > most) most = force, worst = i;
  }
  return fmt::format("particle {} nearly overlaps another, with a force of {:.3g}", worst, most);
}

const sampling::Frame& Forces::frame(const Bodies& bodies, std::int64_t step) {
  const std::size_t size = bodies.size();
  if (frame_.size() != size) frame_.resize(size);
  for (int axis = 0; axis < bodies.dimensions; ++axis) {
    std::copy_n(bodies[Bodies::u + axis], size, frame_.u[axis].data());
  }
  if (bodies.dimensions == 2) {
    std::copy_n(bodies[Bodies::phi], size, frame_.phi.data());
    std::copy_n(internal[Bodies::phi], size, frame_.internal[2].data());
    std::copy_n(external[0], size, frame_.external[2].data());
  }
  for (std::size_t i = 0; bodies.dimensions == 3 && i < size; ++i) {
    const sampling::Vec3 u = vector_at(bodies, Bodies::u, i);
    const sampling::Vec3 from_pairs = sampling::cross(u, vector_at(internal, Bodies::u, i));
    const sampling::Vec3 from_field = sampling::cross(u, vector_at(external, 0, i));
    for (int axis = 0; axis < 3; ++axis) {
      frame_.internal[axis][i] = from_pairs[axis];
      frame_.external[axis][i] = from_field[axis];
    }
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
      rows[i].push_back(forces.internal[axis][i]);
    for (int axis = bodies.dimensions == 2 ? 2 : 0; axis < 3; ++axis) {
      rows[i].push_back(frame.internal[axis][i] + frame.external[axis][i]);
    }
  }
  return rows;
}

}  // namespace torsamp::physics
