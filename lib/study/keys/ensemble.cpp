#include "study/keys/readers.hpp"

namespace torsamp::study {

std::vector<Key> ensemble_keys() {
  return {
      {"ensemble.replicas", "independent runs; error bars come from their spread",
       read_integer<&Study::ensemble, &Ensemble::replicas>(1, support::max_replicas), always("16")},
      {"ensemble.seed", "studies that differ only in the seed can be merged",
       read_integer<&Study::ensemble, &Ensemble::seed>(0, INT64_MAX), always("1")}};
}

}  // namespace torsamp::study
