#include "trajectory/bodies/net_force.hpp"

#include <fmt/core.h>

namespace torsamp::trajectory {
namespace {

// Six digits leave a share of 1e-12, and a mesh for the electrostatics up to about 1e-6. Langevin
// dynamics of flexible water with a damping time of 1 ps would give a few per cent.
constexpr double most_noise_share = 0.01;

}  // namespace

void NetForce::add(const RawFrame& frame) {
  if (!frame.has(Property::force)) return;
  if (frame.contents.forces_are_guessed) guessed_ = frame.contents.forces;
  has_all_atoms_ = has_all_atoms_ && !frame.contents.is_selection && frame.has(Property::id) &&
                   std::ranges::max(frame[Property::id]) == static_cast<double>(frame.size());
  Vec3 sum{}, squares{};
  for (std::size_t i = 0; i < frame.size() && has_all_atoms_; ++i) {
    const Vec3 force = frame.at(Property::force, i);
    for (int k = 0; k < 3; ++k) {
      sum[k] += force[k];
      squares[k] += force[k] * force[k];
    }
    // The force on a frozen atom has been set to zero, and is missing from the sum.
    has_all_atoms_ = force != Vec3{};
  }
  for (int k = 0; k < 3; ++k) {
    square_of_sum_[k] += sum[k] * sum[k];
    sum_of_squares_[k] += squares[k];
  }
}

void NetForce::report(Notes& notes) const {
  // A plane has no forces along z. Along x or y, no forces at all mean no noise.
  double share = 1;
  for (int k = 0; k < (sum_of_squares_[2] > 0 ? 3 : 2); ++k) {
    share = std::min(share, sum_of_squares_[k] > 0 ? square_of_sum_[k] / sum_of_squares_[k] : 0);
  }
  const bool is_balanced = share <= most_noise_share;
  if (has_all_atoms_ && !is_balanced) {
    notes.warn(fmt::format(
        "the forces on all atoms do not add up to zero along any axis. Unless atoms are missing or "
        "something holds them from all sides, {} of the squared force is a Langevin thermostat's "
        "noise, which widens the error bars; dump the forces of a fix store/force that comes "
        "before "
        "the thermostat, and name them with --forces",
        rough_share(share)));
  }
  if (!guessed_.empty() && !(has_all_atoms_ && is_balanced)) {
    notes.warn(fmt::format("{} were taken for the forces; confirm that with --forces", guessed_));
  }
}

}  // namespace torsamp::trajectory
