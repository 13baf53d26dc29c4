#include "statistics/estimators/spectral.hpp"

#include <algorithm>
#include <cmath>

namespace torsamp::statistics {
namespace {

// The variance of a band that holds signal is taken to be this many times its noise. A band then
// counts as signal from 2.5 times its noise, near the 2 at which keeping it begins to pay.
constexpr double prior_signal = 8;

// Beyond these a ratio or a chance makes no difference. The first keeps sums of ratios precise, and
// the second spares the work of adding a band.
constexpr double greatest_ratio = 1e6, least_chance = 1e-6;

// The rest has very many modes, but a few may hold most of its noise, so it counts as this many.
constexpr double modes_of_rest = 2;

// Among a thousand bands of noise, a few lie this many standard deviations above their mean power.
constexpr double chance_deviations = 3.5;

// The mean power of nine bands of noise scatters by about a fifth, and is not taken for signal.
constexpr double noise_margin = 1.2;

double amplitude(const Estimates& estimates, const BandWeights& band, std::size_t mode) {
  double sum = 0;
  for (std::size_t e = 0; e < estimates.modes.size(); ++e) {
    sum += band.weights[e] * estimates.modes[e][mode];
  }
  return sum;
}

double band_power(const Estimates& estimates, const BandWeights& band, Span modes) {
  double power = 0;
  for (auto k = modes.first; k < modes.last; ++k) power += square(amplitude(estimates, band, k));
  return power;
}

// All that is not flat, with the given weights.
Vector detail(const Space& space, const Estimates& estimates, const BandWeights& band) {
  Vector values = scaled(space.uniform, -1);
  for (std::size_t e = 0; e < estimates.values.size(); ++e) {
    add_scaled(values, band.weights[e], estimates.values[e]);
  }
  return values;
}

// Each band's power over the power that noise alone would give it.
Vector power_over_noise(const Space& space, const Estimates& estimates, const Weights& weights) {
  Vector ratios;
  for (std::size_t b = 0; b < space.bands.size(); ++b) {
    ratios.push_back(band_power(estimates, weights[b], space.bands[b]));
  }
  double rest = 0;
  if (space.has_rest) {
    const Vector all = detail(space, estimates, weights.back());
    rest = overlap(all, all, space.measure);
    for (const Span band : space.bands) rest -= band_power(estimates, weights.back(), band);
  }
  ratios.push_back(std::max(rest, 0.0));
  for (std::size_t b = 0; b < ratios.size(); ++b) {
    const double noise = weights[b].noise / estimates.weight + rounding_delta;
    ratios[b] = std::min(ratios[b] / noise, greatest_ratio);
  }
  return ratios;
}

// The chance that the signal reaches each band. This is Bayesian model averaging over the cut-off,
// of which every value is equally likely beforehand. Any real signal outgrows its noise in a long
// run, so no bias stays. The first band is always kept, since shrinking one or two numbers can make
// them worse.
Vector cut_off_chances(const Space& space, const Vector& ratios) {
  Vector chances(ratios.size());  // first the log likelihood that this is the last band of signal
  for (std::size_t b = 1; b < ratios.size(); ++b) {
    const double fit = ratios[b] * prior_signal / (1 + prior_signal);
    chances[b] = chances[b - 1] + freedom_of(space, b) / 2 * (fit - std::log1p(prior_signal));
  }
  const double best = std::ranges::max(chances);
  double sum = 0;
  for (std::size_t b = chances.size(); b-- > 0;) chances[b] = sum += std::exp(chances[b] - best);
  for (double& chance : chances) chance = chance > least_chance * sum ? chance / sum : 0;
  // A band of one mode tells too little of whether it is noise, so one more is kept.
  if (space.bands.size() > 1 && space.freedom[0] == 1) {
    std::shift_right(chances.begin(), chances.end(), 1);
  }
  return chances;
}

// In two dimensions there is no one cut-off. Wiener's filter keeps 1 - noise / power of a band. The
// power is the mean over its neighbours, as far as the band's own power allows.
Vector wiener_factors(const Space& space, const Vector& ratios) {
  Vector factors;
  for (std::size_t b = 0; b < ratios.size(); ++b) {
    const double scatter = std::sqrt(2 / std::max(freedom_of(space, b), 1.0));
    const double least = ratios[b] / (1 + chance_deviations * scatter);
    const double most = ratios[b] * (1 + scatter);
    double mean = 0;
    if (b < space.bands.size()) {
      for (const auto other : space.neighbours[b]) mean += ratios[other];
      mean /= static_cast<double>(space.neighbours[b].size());
    }
    const double ratio = std::clamp(mean, least, most);
    factors.push_back(ratio > noise_margin ? 1 - noise_margin / ratio : 0);
  }
  return factors;
}

}  // namespace

double freedom_of(const Space& space, std::size_t band) {
  return band < space.bands.size() ? space.freedom[band] : modes_of_rest;
}

// The rest is never expanded in modes. The whole detail is added, and the bands taken out again.
Vector weighted(const Space& space, const Estimates& estimates, const Weights& weights,
                const Vector& factors) {
  const double rest = space.has_rest ? factors.back() : 0;
  Vector values = space.uniform, amplitudes(estimates.modes[counting].size());
  if (rest != 0) add_scaled(values, rest, detail(space, estimates, weights.back()));
  for (std::size_t b = 0; b < space.bands.size(); ++b) {
    for (auto k = space.bands[b].first; k < space.bands[b].last; ++k) {
      amplitudes[k] = factors[b] * amplitude(estimates, weights[b], k) -
                      rest * amplitude(estimates, weights.back(), k);
    }
  }
  space.add_modes(amplitudes, values);
  return values;
}

Vector damping(const Space& space, const Estimates& estimates, const Weights& weights) {
  const Vector ratios = power_over_noise(space, estimates, weights);
  return space.neighbours.empty() ? cut_off_chances(space, ratios) : wiener_factors(space, ratios);
}

Vector spectral(const Space& space, const Estimates& estimates, const Weights& weights) {
  return space.nearest_distribution(
      weighted(space, estimates, weights, damping(space, estimates, weights)), estimates);
}

}  // namespace torsamp::statistics
