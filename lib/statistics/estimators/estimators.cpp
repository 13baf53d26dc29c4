#include "statistics/estimators/estimators.hpp"

#include <cmath>

namespace torsamp::statistics {
namespace {

// A band with a smaller p (1 - p) adds under a hundredth of its amplitude to an error bar.
constexpr double least_doubt = 1e-4;

}  // namespace

Estimators::Estimators(const Batches& data, std::unique_ptr<Space> where)
    : batches(data),
      space(std::move(where)),
      pooled(space->estimates(data.total)),
      noise(data.data, *space, pooled) {}

std::vector<std::string> Estimators::names() const {
  auto found = space->names;
  if (noise.is_known()) found.emplace_back("spectral");
  return found;
}

// A band of amplitude x that is kept with the chance p has the posterior variance p σ² + p (1 - p)
// x². The spread of the batches, damped by √p, gives the first term.
//
// Wiener's factor w leaves the variance w² σ², and a squared bias of w (1 - w) σ² if the band holds
// signal. Most bands with a small w hold none, so the bias is counted with the chance w.
std::vector<Curve> Estimators::curves(const std::function<Vector(const Vector&)>& read) {
  const Weights weights = noise.is_known() ? noise.for_all(least_variance) : Weights{};
  const Vector chances = noise.is_known() ? damping(*space, pooled, weights) : Vector{};
  Vector roots;
  const bool has_cut_off = space->neighbours.empty();
  for (const double p : chances) roots.push_back(has_cut_off ? std::sqrt(p) : p * std::sqrt(2 - p));
  auto found = batches.with_errors([&](const sampling::Block& sum) {
    const Estimates estimates = space->estimates(sum);
    std::vector<Curve> own;
    for (const auto& name : space->names) own.push_back({name, read(estimates.values[own.size()])});
    if (!roots.empty())
      own.push_back({"spectral", read(weighted(*space, estimates, weights, roots))});
    return own;
  });
  if (noise.is_known()) found.back().value = read(spectral(*space, pooled, weights));
  for (std::size_t b = 0; b < chances.size() && has_cut_off; ++b) {
    const double doubt = chances[b] * (1 - chances[b]);
    if (doubt < least_doubt) continue;
    Vector only(chances.size()), &se = found.back().se;
    only[b] = std::sqrt(doubt);
    const Vector band = read(difference(weighted(*space, pooled, weights, only), space->uniform));
    for (std::size_t k = 0; k < se.size(); ++k) se[k] = std::hypot(se[k], band[k]);
  }
  return found;
}

}  // namespace torsamp::statistics
