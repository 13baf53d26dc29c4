// What stands for the true distribution when Δ is measured.
#pragma once

#include "statistics/bins.hpp"
#include "statistics/estimators.hpp"

namespace torsamp::statistics {

/// One bin size at which Δ is measured. On the sphere there is one level, of all the harmonics.
struct Level {
  Vector measure;
  double noise = 0;       // the reference's own Δ, times its orientations
  double noise_se = 0;    // how far the noise of one such reference may be from that
  double unresolved = 0;  // what the bins add to Δ against the finest reference
};

class Reference {
 public:
  /// A known profile, as values in the space. `beyond` is ∫ f² of what the space cannot hold.
  Reference(const Space& space, Vector values, double beyond, const std::vector<int>& bins);

  /// A mean of counting and torque over all the survey's data. It refers to both arguments.
  Reference(const Survey& survey, const Estimators& estimators, const std::vector<int>& bins);

  struct View {
    std::vector<Vector> profiles;  // by level; none if no data are left
    double weight;                 // orientations; infinite for a known profile
  };

  View whole() const { return {ladder_(values_), weight_}; }

  /// Made from the data other than these, so that it shares no noise with them.
  View without(const sampling::Block& block) const;

  const std::vector<Level>& levels() const { return levels_; }

 private:
  Vector mean_of(const sampling::Block& block) const;
  void make_levels(double beyond);
  void measure_noise(const Survey& survey);

  const Space* space_;
  Ladder ladder_;
  std::vector<Level> levels_;
  Mixture mixture_;
  Vector values_;
  double weight_ = std::numeric_limits<double>::infinity();
};

}  // namespace torsamp::statistics
