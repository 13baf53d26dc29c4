#include "statistics/estimators/space.hpp"

#include <algorithm>
#include <cmath>

namespace torsamp::statistics {

void Space::add_band(Span modes, const std::function<double(std::size_t)>& kept) {
  double count = 0;
  for (auto k = modes.first; k < modes.last; ++k) count += kept ? kept(k) : 1;
  if (kept && std::round(count) == 0) return;
  bands.push_back(modes);
  freedom.push_back(std::round(count));
}

const Estimates& WindowEstimates::operator()(Span window) {
  double weight = 0;
  for (auto k = window.first; k < window.last; ++k) {
    if (known_[k].values.empty()) known_[k] = space_->estimates((*blocks_)[k]);
    weight += known_[k].weight;
  }
  if (window.size() == 1) return known_[window.first];
  const Estimates& first = known_[window.first];
  for (const auto part : {&Estimates::values, &Estimates::modes}) {
    (mean_.*part).resize(first.values.size());
    for (std::size_t e = 0; e < first.values.size(); ++e) {
      Vector& sum = (mean_.*part)[e];
      sum.resize((first.*part)[e].size());
      std::ranges::transform((first.*part)[e], sum.begin(),
                             [share = first.weight / weight](double x) { return share * x; });
      for (auto k = window.first + 1; k < window.last; ++k) {
        add_scaled(sum, known_[k].weight / weight, (known_[k].*part)[e]);
      }
    }
  }
  mean_.weight = weight;
  return mean_;
}

}  // namespace torsamp::statistics
