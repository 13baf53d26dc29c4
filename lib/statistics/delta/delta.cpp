#include "statistics/delta/delta.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/numerics/map_reduce.hpp"
#include "statistics/numerics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// From this many replicas on, their means give the error bar of Δ. With fewer, single windows do.
constexpr std::size_t replicas_for_error_bar = 4;

// The reference's noise is subtracted from Δ, and the doubt about that noise may hide what is left.
// No linear estimator is much better than the reference would be on a window's data. Where the
// doubt is most of even that Δ, a value is shown only if it is far above the doubt, since any other
// would be high by selection. Elsewhere it need only reach half the doubt.
constexpr double drowning_doubt = 0.7, clear_of_doubt = 5, within_doubt = 0.5;

// Successive windows with a lower correlation change the variance of Δ by under a fifth.
constexpr double notable_correlation = 0.3;

// The squared errors of one estimator in the windows of one length, at one level.
struct SquaredErrors {
  bool by_replicas = false;
  std::vector<BatchMean> batches;  // less the reference's noise
  double windows = 0;
  double weights = 0, inverse_weights = 0;  // of the windows, and of their references
  double squares = 0, lagged = 0;  // overlaps of the errors with themselves and with the one before
  Vector last_error;

  // Takes the next window of a replica.
  void add(std::size_t replica, const Vector& profile, double weight, const Vector& reference,
           double reference_weight, const Level& level) {
    const double own = squared_distance(profile, reference, level.measure);
    const BatchMean window{replica, 1, {own - level.noise / reference_weight}};
    ++windows;
    weights += weight;
    inverse_weights += 1 / reference_weight;
    if (by_replicas && !batches.empty()) {
      batches.back() += window;
    } else {
      batches.push_back(window);
    }
    if (by_replicas) return;
    Vector error = difference(profile, reference);
    if (!last_error.empty()) {
      squares += (own + overlap(last_error, last_error, level.measure)) / 2;
      lagged += overlap(error, last_error, level.measure);
    }
    last_error = std::move(error);
  }

  void add_replica(const SquaredErrors& other) {
    batches.insert(batches.end(), other.batches.begin(), other.batches.end());
    windows += other.windows;
    weights += other.weights;
    inverse_weights += other.inverse_weights;
    squares += other.squares;
    lagged += other.lagged;
  }
};

Measured mean_squared_error(const SquaredErrors& errors, const Level& level) {
  if (errors.batches.empty()) return {};
  const Average average(errors.batches);
  const double mean = average.mean[0], count = errors.windows;
  const double doubt = level.noise_se * errors.inverse_weights / count;  // shared by all windows
  if (std::abs(mean) + doubt < rounding_delta) return {0, 0};
  const bool may_drown = doubt > drowning_doubt * level.noise * count / errors.weights;
  if (!(mean >= (may_drown ? clear_of_doubt : within_doubt) * doubt)) return {};

  double variance = average.variance[0], dof = average.spread.dof();
  if (count > 3 && errors.lagged > notable_correlation * errors.squares) {
    // Errors with the correlation r have squares with the correlation r², which are taken to be an
    // AR(1) process. Replicas stay independent.
    const double r2 = square(errors.lagged / errors.squares);
    const double independent =
        std::max<double>(count * (1 - r2) / (1 + r2), by_replica(errors.batches).size());
    if (independent < 2) return {mean};
    variance *= (count - 1) / (independent - 1);
    dof = independent - 1;
  }
  // Squares are skewed: a mean that is low by chance also has a low spread, so that is widened.
  const double skew = 1 + std::min(std::sqrt(variance) / mean, 1.0);
  const double se = std::hypot(std::sqrt(variance) * skew * student_widening(dof), doubt);
  return {mean, std::isfinite(se) ? se : unknown};
}

std::size_t replicas_with_window(const Selection& data, std::int64_t length) {
  std::size_t count = 0;
  for (std::size_t r = 0; r < data.size(); ++r) count += !windows(data.edges(r), length).empty();
  return count;
}

}  // namespace

std::vector<Delta> deltas(Estimators& estimators, const Reference& reference,
                          const std::vector<std::int64_t>& lengths,
                          const std::vector<Resolution>& resolutions) {
  const Selection& data = estimators.batches.data;
  const Space& space = *estimators.space;
  const Coarsenings coarsen(space.measure, space.finest, resolutions);
  const bool is_finest = resolutions == std::vector{space.finest};  // which then needs no copy
  const auto names = estimators.names();
  std::vector<Delta> rows;
  std::vector<SquaredErrors> blank;  // one for each row
  for (const auto& name : names) {
    for (const auto length : lengths) {
      const bool by_replicas = replicas_with_window(data, length) >= replicas_for_error_bar;
      blank.insert(blank.end(), resolutions.size(), {by_replicas});
      for (const Resolution& level : resolutions)
        rows.push_back({name, data.time_of(length), level});
    }
  }

  estimators.noise.train(lengths);
  const auto measure_replica = [&](std::size_t r) {
    auto errors = blank;
    const auto blocks = joined_within_windows(data.blocks(r), lengths);
    const Edges edges = edges_of(blocks);
    WindowEstimates estimate(space, blocks);
    LeaveOutReference leave_out(reference, data, r, blocks);
    for (std::size_t t = 0; t < lengths.size(); ++t) {
      const Weights weights =
          estimators.noise.is_known() ? estimators.noise.for_window(lengths[t], r) : Weights{};
      for (const Span window : windows(edges, lengths[t])) {
        const Reference::View& truth = leave_out(window);
        const Estimates& estimates = estimate(window);
        for (std::size_t e = 0; e < names.size(); ++e) {
          const Vector smooth =
              e < space.names.size() ? Vector{} : spectral(space, estimates, weights);
          const Vector& values = smooth.empty() ? estimates.values[e] : smooth;
          const auto profiles = is_finest ? std::vector<Vector>{} : coarsen(values);
          for (std::size_t b = 0; b < truth.profiles.size(); ++b) {
            errors[(e * lengths.size() + t) * resolutions.size() + b].add(
                r, is_finest ? values : profiles[b], estimates.weight, truth.profiles[b],
                truth.weight, reference.levels()[b]);
          }
        }
      }
    }
    return errors;
  };
  auto all = blank;
  map_reduce(data.size(), data.threads(), measure_replica, [&](std::size_t, const auto& errors) {
    for (std::size_t k = 0; k < all.size(); ++k) all[k].add_replica(errors[k]);
  });

  for (std::size_t k = 0; k < rows.size(); ++k) {
    const Level& level = reference.levels()[k % resolutions.size()];
    rows[k].delta = mean_squared_error(all[k], level);
    rows[k].unresolved = level.unresolved;
    rows[k].windows = std::llround(all[k].windows);
  }
  return rows;
}

}  // namespace torsamp::statistics
