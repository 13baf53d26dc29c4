#include "statistics/delta.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "statistics/boltzmann.hpp"
#include "statistics/losses.hpp"
#include "statistics/tabulated.hpp"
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

const sampling::Dataset* other_data(const DeltaOptions& options) {
  const auto* const* other = std::get_if<const sampling::Dataset*>(&options.reference);
  return other != nullptr ? *other : nullptr;
}

void check_reference(const sampling::Description& description, const DeltaOptions& options) {
  if (holds_alternative<ExactReference>(options.reference) && !description.ideal) {
    support::refuse("reference: exact is known only for free rotors; use self, or a longer run");
  }
  if (options.sphere) sphere_space(description);
  if (options.sphere && holds_alternative<std::filesystem::path>(options.reference)) {
    support::refuse("reference: a CSV profile has one angle, and cannot serve on the sphere");
  }
  const sampling::Dataset* other = other_data(options);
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
  if (const sampling::Dataset* other = other_data(options)) {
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

// The reference, and what must be left out of it for each replica.
class Judge {
 public:
  Judge(const Survey& survey, const Estimators& estimators, const DeltaOptions& options,
        const std::vector<int>& bins, Remarks& remarks)
      : data_(&survey.data) {
    const sampling::Description& description = data_->description();
    const Space& space = *estimators.space;
    if (const auto* path = std::get_if<std::filesystem::path>(&options.reference)) {
      reference_ = std::make_unique<Reference>(
          space, read_profile(*path, description.layout.grid, remarks), 0, bins);
    } else if (holds_alternative<ExactReference>(options.reference)) {
      const auto [values, beyond] = options.sphere ? exact_harmonics(description)
                                                   : ExactHarmonics{exact_profile(description), 0};
      reference_ = std::make_unique<Reference>(space, values, beyond, bins);
    } else if (const sampling::Dataset* other = other_data(options)) {
      other_ = std::make_unique<Survey>(Selection(*other));
      other_estimators_ = std::make_unique<Estimators>(*other_, options.sphere);
      for (const auto& text : other_estimators_->remarks.warnings) {
        remarks.warnings.push_back("in the reference, " + text);
      }
      sample(*other_, *other_estimators_, bins);
    } else {
      sample(survey, estimators, bins);
    }
    view_ = reference_->whole();
  }

  const std::vector<Level>& levels() const { return reference_->levels(); }

  /// Leaves the replica out of the reference; if it is the only one, its windows in turn.
  void start(std::size_t replica, const std::vector<sampling::Block>& blocks) {
    if (positions_.empty()) return;
    const auto found = positions_.find(data_->id(replica));
    by_window_ = found != positions_.end() && positions_.size() == 1;
    if (found == positions_.end() || by_window_) {
      view_ = reference_->whole();
    } else {
      const auto& theirs = other_ ? other_->data.blocks(found->second) : blocks;
      view_ = reference_->without(sum_over(theirs, {0, theirs.size()}));
    }
  }

  const Reference::View& view(const sampling::Block& window) {
    if (by_window_) {
      const bool inside = !other_ || window.end <= other_->total.end;
      const bool outside = other_ && window.begin >= other_->total.end;
      view_ = inside ? reference_->without(window)
                     : (outside ? reference_->whole() : Reference::View{});
    }
    return view_;
  }

 private:
  void sample(const Survey& survey, const Estimators& estimators, const std::vector<int>& bins) {
    reference_ = std::make_unique<Reference>(survey, estimators, bins);
    if (!differences(data_->description(), survey.data.description()).empty()) return;
    for (std::size_t r = 0; r < survey.data.size(); ++r) positions_[survey.data.id(r)] = r;
  }

  const Selection* data_;
  std::unique_ptr<Survey> other_;
  std::unique_ptr<Estimators> other_estimators_;
  std::unique_ptr<Reference> reference_;
  std::map<sampling::ReplicaId, std::size_t> positions_;  // of replicas that may be ours too
  Reference::View view_;
  bool by_window_ = false;
};

// By estimator, then length, then level.
std::vector<Losses> measure_losses(const Selection& data, const Estimators& estimators,
                                   const std::vector<std::int64_t>& lengths,
                                   const std::vector<int>& bins, Judge& judge) {
  const Space& space = *estimators.space;
  std::vector<Coarsening> coarsenings;
  for (const int count : bins) coarsenings.emplace_back(space.measure, count);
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
    judge.start(r, blocks);
    for (std::size_t t = 0; t < lengths.size(); ++t) {
      const Mixture mixture =
          estimators.noise.is_known() ? estimators.noise.best(lengths[t], r) : Mixture{};
      for (const Span span : windows(data.edges(r), lengths[t])) {
        const auto window = sum_over(blocks, span);
        const auto& [reference, weight] = judge.view(window);
        Estimates estimates = space.estimates(window);
        if (!mixture.empty()) estimates.values.push_back(spectral(space, estimates, mixture));
        for (std::size_t e = 0; e < estimates.values.size(); ++e) {
          for (std::size_t b = 0; b < reference.size(); ++b) {
            losses[(e * lengths.size() + t) * bins.size() + b].add(
                r, difference(coarsenings[b](estimates.values[e]), reference[b]), judge.levels()[b],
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
