#include "statistics/judge.hpp"

#include "statistics/boltzmann.hpp"
#include "statistics/tabulated.hpp"

namespace torsamp::statistics {

Judge::Judge(const Survey& survey, const Estimators& estimators, const DeltaOptions& options,
             const std::vector<int>& bins, Remarks& remarks)
    : data_(&survey.data) {
  const sampling::Description& description = data_->description();
  const Space& space = *estimators.space;
  if (const auto* path = std::get_if<std::filesystem::path>(&options.reference)) {
    const Vector values = read_profile(*path, description.layout.grid, remarks);
    reference_ = std::make_unique<Reference>(space, values, 0, bins);
  } else if (holds_alternative<ExactReference>(options.reference)) {
    const auto [values, beyond] = options.sphere ? exact_harmonics(description)
                                                 : ExactHarmonics{exact_profile(description), 0};
    reference_ = std::make_unique<Reference>(space, values, beyond, bins);
  } else if (const sampling::Dataset* other = options.other_data()) {
    other_ = std::make_unique<Survey>(Selection(*other));
    other_estimators_ = std::make_unique<Estimators>(*other_, options.sphere);
    reference_ = std::make_unique<Reference>(*other_, *other_estimators_, bins);
    sampled_ = &other_->data;
    for (const auto& text : other_estimators_->remarks.warnings) {
      remarks.warnings.push_back("in the reference, " + text);
    }
    if (other->description().field != description.field ||
        other->description().temperature != description.temperature) {
      remarks.notes.emplace_back("the reference states another field or temperature than the data");
    }
  } else {
    reference_ = std::make_unique<Reference>(survey, estimators, bins);
    sampled_ = data_;
  }
  for (std::size_t r = 0; sampled_ != nullptr && r < sampled_->size(); ++r) {
    positions_[sampled_->id(r)] = r;
  }
}

// A replica of another run that has our id has our random numbers too, and is left out like our
// own. One that is most of the reference cannot be spared: then only the window goes.
void Judge::start(std::size_t replica, const std::vector<sampling::Block>& blocks) {
  shared_until_ = 0;
  const auto found = positions_.find(data_->id(replica));
  if (found != positions_.end()) {
    const Edges& edges = sampled_->edges(found->second);
    if (3 * length_of(edges) <= 2 * sampled_->samples()) {
      const auto& theirs = other_ ? sampled_->blocks(found->second) : blocks;
      view_ = reference_->without(sum_over(theirs, {0, theirs.size()}));
      return;
    }
    if (differences(data_->description(), sampled_->description()).empty()) {
      shared_until_ = edges.back();
    }
  }
  view_ = reference_->whole();
}

const Reference::View& Judge::view(const std::vector<sampling::Block>& blocks, Span span) {
  if (shared_until_ == 0) return view_;
  const auto window = sum_over(blocks, span);
  if (window.end <= shared_until_) return view_ = reference_->without(window);
  return view_ = window.begin >= shared_until_ ? reference_->whole() : Reference::View{};
}

}  // namespace torsamp::statistics
