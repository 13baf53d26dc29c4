#include "statistics/diagnostics/diagnostics.hpp"

namespace torsamp::statistics {

Diagnostics::Diagnostics(const Batches& batches, const Space& angle)
    : is_slow(slowness(batches.series, batches.data.description().layout) > alarming_slowness),
      rhat(statistics::rhat(batches.series, batches.data.description())),
      drift(statistics::drift(batches)),
      implausible(implausibilities(batches.means(), batches.data.description())),
      wandering(wandering_director(batches)),
      unpinned(unpinned_order(batches)) {
  if (batches.data.description().torques == sampling::Torques::none) return;
  const bool whole_replicas = batches.are_replicas && (is_slow || rhat.is_high);
  balance = test_torque_balance(batches, angle, whole_replicas);
  if (batches.data.description().layout.layers > 0)
    force_balance = test_force_balance(batches, whole_replicas);
}

}  // namespace torsamp::statistics
