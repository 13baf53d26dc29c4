#include "statistics/space.hpp"

namespace torsamp::statistics {

Estimates WindowEstimates::operator()(Span window) {
  double weight = 0;
  for (auto k = window.first; k < window.last; ++k) {
    if (known_[k].values.empty()) known_[k] = space_->estimates((*blocks_)[k]);
    weight += known_[k].weight;
  }
  Estimates mean = known_[window.first];
  for (std::size_t e = 0; e < mean.values.size(); ++e) {
    mean.values[e] = scaled(std::move(mean.values[e]), mean.weight / weight);
    mean.modes[e] = scaled(std::move(mean.modes[e]), mean.weight / weight);
    for (auto k = window.first + 1; k < window.last; ++k) {
      add_scaled(mean.values[e], known_[k].weight / weight, known_[k].values[e]);
      add_scaled(mean.modes[e], known_[k].weight / weight, known_[k].modes[e]);
    }
  }
  mean.weight = weight;
  return mean;
}

}  // namespace torsamp::statistics
