// `energy` holds the pair energy of the whole system, summed over the frames.
#include "sampling/observable.hpp"

namespace torsamp::sampling {

Observable pair_energy(const Layout& /*layout*/) {
  return {{{"energy", {}}}, [](const Sample& sample, std::span<Channel> channels) {
            channels[0].values[0] += sample.laboratory.energy;
          }};
}

}  // namespace torsamp::sampling
