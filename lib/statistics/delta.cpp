#include "statistics/delta.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "statistics/judge.hpp"
#include "statistics/losses.hpp"
#include "statistics/truncation.hpp"
#include "support/error.hpp"

namespace torsamp::statistics {
namespace {

template <class Value>
std::vector<Value> ascending_set(std::vector<Value> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

void check_reference(const sampling::Description& description, const DeltaOptions& options) {
  if (holds_alternative<ExactReference>(options.reference) && !description.ideal) {
    support::refuse("reference: exact is known only for free rotors; use self, or a longer run");
  }
  if (options.sphere) sphere_space(description);
  if (options.sphere && holds_alternative<std::filesystem::path>(options.reference)) {
    support::refuse("reference: a CSV profile has one angle, and cannot serve on the sphere");
  }
  const sampling::Dataset* other = options.other_data();
  if (other == nullptr) return;
  const auto &ours = description.layout, &theirs = other->description().layout;
  if (ours.grid.dimensions != theirs.grid.dimensions ||
      ours.grid.symmetry != theirs.grid.symmetry) {
    support::refuse("reference: it is {}D and {}, but the data are {}D and {}",
                    theirs.grid.dimensions, name_of(theirs.grid.symmetry), ours.grid.dimensions,
                    name_of(ours.grid.symmetry));
  }
  if (options.sphere && ours.degree != theirs.degree) {
    support::refuse("reference: it has degree {}, but the data have {}", theirs.degree,
                    ours.degree);
  }
}

// Bins must be whole bins of the reference too.
std::vector<int> chosen_bins(const sampling::Description& description,
                             const DeltaOptions& options) {
  if (options.sphere) return {static_cast<int>(sphere_space(description)->measure.size())};
  sampling::Grid common = description.layout.grid;
  for (const int bins : options.bins) common.coarsened(bins);
  if (const sampling::Dataset* other = options.other_data()) {
    const int theirs = other->description().layout.grid.bins;
    common.bins = std::gcd(common.bins, theirs);
    for (const int bins : options.bins) {
      if (theirs % bins == 0) continue;
      support::refuse("bins: {} does not divide the reference's {}; try {}", bins, theirs,
                      common.bins);
    }
  }
  if (options.all_bins) return common.divisors();
  return options.bins.empty() ? std::vector{common.bins} : ascending_set(options.bins);
}

std::vector<std::int64_t> chosen_lengths(const Selection& data, const Vector& times) {
  if (times.empty()) return data.window_lengths();
  std::vector<std::int64_t> lengths;
  for (const double time : times) lengths.push_back(data.window_length(time));
  return ascending_set(lengths);
}

// By estimator, then length, then level.
std::vector<Losses> measure_losses(const Selection& data, const Estimators& estimators,
                                   const std::vector<std::int64_t>& lengths,
                                   const std::vector<int>& bins, Judge& judge) {
  const Space& space = *estimators.space;
  const Ladder ladder(space.measure, bins);
  std::vector<Losses> losses;
  for (std::size_t e = 0; e < estimators.names().size(); ++e) {
    for (const auto length : lengths) {
      std::size_t replicas = 0;
      for (std::size_t r = 0; r < data.size(); ++r) {
        replicas += windows(data.edges(r), length).empty() ? 0 : 1;
      }
      losses.insert(losses.end(), bins.size(), Losses(replicas >= 4));
    }
  }
  for (std::size_t r = 0; r < data.size(); ++r) {
    const auto blocks = data.blocks(r);
    WindowEstimates estimate(space, blocks);
    judge.start(r, blocks);
    for (std::size_t t = 0; t < lengths.size(); ++t) {
      const Mixture mixture =
          estimators.noise.is_known() ? estimators.noise.for_window(lengths[t], r) : Mixture{};
      for (const Span span : windows(data.edges(r), lengths[t])) {
        const auto& [reference, weight] = judge.view(blocks, span);
        Estimates estimates = estimate(span);
        if (!mixture.empty()) estimates.values.push_back(spectral(space, estimates, mixture));
        for (std::size_t e = 0; e < estimates.values.size(); ++e) {
          auto levels = ladder(estimates.values[e]);
          for (std::size_t b = 0; b < reference.size(); ++b) {
            losses[(e * lengths.size() + t) * bins.size() + b].add(
                r, difference(std::move(levels[b]), reference[b]), judge.levels()[b],
                estimates.weight, weight);
          }
        }
      }
    }
  }
  return losses;
}

void explain_gaps(Deltas& found) {
  const auto count = [&](auto lacks) { return std::ranges::count_if(found.rows, lacks); };
  const auto blank = count([](const Delta& row) { return std::isnan(row.delta.value); });
  if (blank > 0) {
    found.remarks.notes.push_back(fmt::format(
        "delta cannot be told in {} of {} rows: too little of the reference is left beside the "
        "window, or its noise is larger; use more replicas, or a better reference",
        blank, found.rows.size()));
  }
  if (count([](const Delta& row) { return std::isnan(row.delta.se); }) > blank) {
    found.remarks.notes.emplace_back(
        "delta_se is missing where there are not two independent windows");
  }
}

}  // namespace

const sampling::Dataset* DeltaOptions::other_data() const {
  const auto* const* other = std::get_if<const sampling::Dataset*>(&reference);
  return other != nullptr ? *other : nullptr;
}

Deltas deltas(const Selection& data, const DeltaOptions& options) {
  check_reference(data.description(), options);
  const auto bins = chosen_bins(data.description(), options);
  const auto lengths = chosen_lengths(data, options.times);
  const Survey survey(data);
  const Estimators estimators(survey, options.sphere, lengths);
  Deltas found{{}, estimators.remarks};
  if (options.sphere) check_degree(survey, found.remarks);
  Judge judge(survey, estimators, options, bins, found.remarks);
  const auto losses = measure_losses(data, estimators, lengths, bins, judge);

  const double range = options.sphere ? unknown : data.description().layout.grid.range();
  for (const auto& name : estimators.names()) {
    for (const auto length : lengths) {
      for (std::size_t b = 0; b < bins.size(); ++b) {
        const Losses& cell = losses[found.rows.size()];
        const Level& level = judge.levels()[b];
        Measured delta = cell.delta(level);
        if (!std::isfinite(delta.se)) delta.se = unknown;
        found.rows.push_back({name, data.time_of(length), bins[b], range / bins[b], delta,
                              level.unresolved, cell.windows()});
      }
    }
  }
  explain_gaps(found);
  return found;
}

}  // namespace torsamp::statistics
