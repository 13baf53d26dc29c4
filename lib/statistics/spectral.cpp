#include "statistics/spectral.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/algebra.hpp"
#include "statistics/bins.hpp"

namespace torsamp::statistics {
namespace {

double blended(const std::vector<Vector>& by_estimator, const Blend& blend, std::size_t k) {
  double sum = 0;
  for (std::size_t e = 0; e < by_estimator.size(); ++e)
    sum += blend.weights[e] * by_estimator[e][k];
  return sum;
}

double band_power(const Estimates& estimates, const Blend& blend, Span band) {
  double power = 0;
  for (auto k = band.first; k < band.last; ++k) power += square(blended(estimates.modes, blend, k));
  return power;
}

// All that is not flat, in the blend of the rest.
Vector detail(const Space& space, const Estimates& estimates, const Blend& blend) {
  Vector values = scaled(space.uniform, -1);
  for (std::size_t e = 0; e < estimates.values.size(); ++e) {
    add_scaled(values, blend.weights[e], estimates.values[e]);
  }
  return values;
}

// Each band's power over the power that noise alone would give it.
Vector power_over_noise(const Space& space, const Estimates& estimates, const Mixture& mixture) {
  Vector ratios;
  for (std::size_t b = 0; b < space.bands.size(); ++b) {
    ratios.push_back(band_power(estimates, mixture[b], space.bands[b]));
  }
  double rest = 0;
  if (space.has_rest) {
    const Vector all = detail(space, estimates, mixture.back());
    rest = overlap(all, all, space.measure);
    for (const Span band : space.bands) rest -= band_power(estimates, mixture.back(), band);
  }
  ratios.push_back(std::max(rest, 0.0));
  for (std::size_t b = 0; b < ratios.size(); ++b) {
    const double noise = mixture[b].noise / estimates.weight + rounding_delta;
    ratios[b] = std::min(ratios[b] / noise, 1e6);
  }
  return ratios;
}

}  // namespace

Vector mixed(const Space& space, const Estimates& estimates, const Mixture& mixture,
             const Vector& factors) {
  const double rest = space.has_rest ? factors.back() : 0;
  Vector values = space.uniform, amplitudes(estimates.modes[counting].size());
  if (rest != 0) add_scaled(values, rest, detail(space, estimates, mixture.back()));
  for (std::size_t b = 0; b < space.bands.size(); ++b) {
    for (auto k = space.bands[b].first; k < space.bands[b].last; ++k) {
      amplitudes[k] = factors[b] * blended(estimates.modes, mixture[b], k) -
                      rest * blended(estimates.modes, mixture.back(), k);
    }
  }
  space.add_modes(amplitudes, values);
  return values;
}

// A Bayesian average over cut-offs, all equally likely beforehand, with a signal below the cut-off
// whose variance is `prior` times the noise. A band then speaks for itself from 2.5 times its
// noise, near the 2 at which keeping it begins to pay. Any real signal passes that as the run
// grows, so no bias stays. The first band is always kept: it often holds most of the error, and
// shrinking one or two numbers can make them worse.
Vector damping(const Space& space, const Estimates& estimates, const Mixture& mixture) {
  constexpr double prior = 8;
  const Vector ratios = power_over_noise(space, estimates, mixture);
  Vector chances(ratios.size());  // first the log likelihood that this is the last band of signal
  for (std::size_t b = 1; b < ratios.size(); ++b) {
    const double modes = b < space.bands.size() ? static_cast<double>(space.bands[b].size()) : 2;
    chances[b] = chances[b - 1] + modes / 2 * (ratios[b] * prior / (1 + prior) - std::log1p(prior));
  }
  const double best = std::ranges::max(chances);
  double sum = 0;
  for (std::size_t b = chances.size(); b-- > 0;) chances[b] = sum += std::exp(chances[b] - best);
  for (double& chance : chances) chance = chance > 1e-6 * sum ? chance / sum : 0;
  // One number tells too little of whether it is noise: in θ, the cut-off moves on by a mode.
  if (space.bands.size() > 1 && space.bands[0].size() == 1) {
    std::shift_right(chances.begin(), chances.end(), 1);
  }
  return chances;
}

Vector spectral(const Space& space, const Estimates& estimates, const Mixture& mixture) {
  Vector values = mixed(space, estimates, mixture, damping(space, estimates, mixture));
  return space.is_sphere ? values : non_negative(std::move(values), space.measure);
}

}  // namespace torsamp::statistics
