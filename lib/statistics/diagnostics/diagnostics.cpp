#include "statistics/diagnostics/diagnostics.hpp"

namespace torsamp::statistics {

Diagnostics::Diagnostics(const Batches& batches, const Space& angle)
    : is_slow(slowness(batches.series, batches.data.description().layout) > alarming_slowness),
      rhat(statistics::rhat(batches.series, batches.data.description())),
      drift(statistics::drift(batches)),
      implausible(implausibilities(batches.means(), batches.data.description())),
      wandering(wandering_director(batches)) {
  if (batches.data.description().torques == sampling::Torques::none) return;
  balance = test_torque_balance(batches, angle, batches.are_replicas && (is_slow || rhat.is_high));
}

}  // namespace torsamp::statistics
