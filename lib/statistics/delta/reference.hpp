// What stands for the true distribution when Δ is measured.
#pragma once

#include "statistics/estimators/estimators.hpp"

namespace torsamp::statistics {

/// One resolution at which Δ is measured. On the sphere there is one level, of all the harmonics.
struct Level {
  Vector measure;
  double noise = 0;       // the reference's own Δ, times its orientations
  double noise_se = 0;    // how far the noise of one such reference may be from that
  double unresolved = 0;  // what the bins add to Δ against the finest reference
};

/// A distribution as values in a space, and the ∫ f² of what the space cannot hold.
struct KnownDistribution {
  Vector values;
  double beyond = 0;
};

class Reference {
 public:
  Reference(const Space& space, KnownDistribution known, const std::vector<Resolution>& levels);

  /// A mean of counting and torque over all the data of `source`, to which it refers.
  Reference(Estimators& source, bool is_balanced, const std::vector<Resolution>& levels);

  struct View {
    std::vector<Vector> profiles;  // by level; none if no data are left
    double weight = 0;             // orientations; infinite for a known distribution
  };

  View whole() const { return {coarsen_(values_), weight_}; }

  /// Made from the data other than these, so that it shares no noise with them.
  View without(const sampling::Block& block) const;

  const std::vector<Level>& levels() const { return levels_; }

  /// The data that it is made of; null for a known distribution.
  const Selection* data() const { return data_; }

 private:
  Vector mean_of(const sampling::Block& block) const;
  void make_levels(double beyond);
  void measure_noise(const Batches& batches);

  const Space* space_;
  const Selection* data_ = nullptr;
  Coarsenings coarsen_;
  std::vector<Level> levels_;
  Weights weights_;
  Vector values_;
  double weight_ = std::numeric_limits<double>::infinity();
};

/// Gives each window of one replica a reference that does not contain it, as in cross-validation.
class LeaveOutReference {
 public:
  /// Refers to the reference and to the blocks, which are those of that replica of `data`.
  LeaveOutReference(const Reference& reference, const Selection& data, std::size_t replica,
                    const std::vector<sampling::Block>& blocks);

  /// The result holds until the next call.
  const Reference::View& operator()(Span window);

 private:
  const Reference* reference_;
  const std::vector<sampling::Block>* blocks_;
  Reference::View view_;
  std::int64_t shared_until_ = 0;  // if windows are left out in turn: where the reference ends
};

}  // namespace torsamp::statistics
