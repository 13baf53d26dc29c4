#include "physics/split_forces.hpp"

#include <algorithm>
#include <cmath>

#include "physics/models.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

std::unique_ptr<ForceKernel> kernel_of_part(const study::Study& study, Part part) {
  std::unique_ptr<ForceKernel> kernel(static_cast<ForceKernel*>(make_kernel(study).release()));
  if (!kernel->keep_only(part)) {
    support::refuse("dynamics.substeps: {} has no smooth tail to leave out of them",
                    study.system.model);
  }
  return kernel;
}

/// A near list that held for the fastest conceivable pair would be as long as the far one. So its
/// skin is how far two tips approach in a step at this many times their thermal speed. A pair that
/// is faster still meets its repulsion late, in the next step.
double near_skin(const study::Study& study, const Shape& near) {
  constexpr double thermal_speeds = 4;
  const double mobility = 2 * (1 + near.lever * near.lever / shape_of(study).inertia);
  return thermal_speeds * std::sqrt(study.system.temperature * mobility) * study.dynamics.time_step;
}

}  // namespace

SplitForces::SplitForces(const study::Study& study, const sampling::Field& field)
    : internal(coordinates_in(study.system.dimensions) + 1, study.system.particles),
      external(internal.count() - 1, internal.size()),
      near_kernel_(kernel_of_part(study, Part::near)),
      far_kernel_(kernel_of_part(study, Part::far)),
      field_(field),
      substeps_(study.dynamics.substeps),
      skin_(near_skin(study, near_kernel_->shape())),
      listed_(study, 0),
      found_(internal.size() + max_lanes),
      far_(internal) {}

void SplitForces::check(const study::Study& study) { kernel_of_part(study, Part::near); }

void SplitForces::list(const Bodies& bodies) {
  listed_ = bodies;
  const Periods periods = bodies.periods();
  const double near_range = padded_reach(near_kernel_->shape(), periods) + skin_;
  const double range = std::max(near_range, padded_reach(far_kernel_->shape(), periods));
  cells_.sort(bodies, range);
  near_kernel_->anchor(bodies, cells_);
  far_kernel_->anchor(bodies, cells_);

  const auto size = static_cast<double>(bodies.size());
  near_pairs_.clear(near_kernel_->list_layout(), 5 * size);
  far_pairs_.clear(far_kernel_->list_layout(), 25 * size);
  // In a narrower box, another image could take the nearest one's place during the step.
  const bool one_image =
      2 * near_range < *std::min_element(periods.begin(), periods.begin() + bodies.dimensions);
  const Cells::Search search{.radius = static_cast<float>(range), .later_only = true};
  for (std::uint32_t slot = 0; slot < bodies.size(); ++slot) {
    std::size_t count = cells_.near(slot, search, found_.data());
    far_pairs_.add(slot, {found_.data(), count});
    if (one_image) count = near_kernel_->prune(slot, found_.data(), count, skin_);
    near_pairs_.add(slot, {found_.data(), count});
  }
  far_pairs_.flush();
  near_pairs_.flush();
}

bool SplitForces::compute(const Bodies& bodies, double limit, bool with_far_part) {
  if (!(field_.forces(bodies, external).strongest < limit)) return false;
  if (!with_far_part) near_kernel_->follow(bodies, cells_);
  totals_ = {};
  if (!near_kernel_->forces(near_pairs_, cells_, limit, internal, totals_)) return false;
  if (!with_far_part) return true;

  const bool sound = far_kernel_->forces(far_pairs_, cells_, limit, far_, totals_);
  double* total = internal[0];
  const double *far = far_[0], weight = substeps_;
  for (std::size_t k = 0, end = external.count() * far_.stride(); k < end; ++k) {
    total[k] += weight * far[k];
  }
  return sound;
}

}  // namespace torsamp::physics
