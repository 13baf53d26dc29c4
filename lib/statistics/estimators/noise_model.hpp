#pragma once

#include <optional>

#include "statistics/estimators/spectral.hpp"
#include "statistics/samples/selection.hpp"

namespace torsamp::statistics {

/// The covariance of the linear estimators in each band and at each window length, as measured in
/// training windows. It is all that `spectral` takes from outside the window that it estimates.
class NoiseModel {
 public:
  using Choice = BandWeights (*)(const BandNoise&);

  /// Refers to its arguments. `pooled` is what all the data give.
  NoiseModel(const Selection& data, const Space& space, const Estimates& pooled);

  /// False with too few training windows.
  bool is_known() const { return !sets_.empty(); }

  /// Reads the training windows that those lengths need, unless they have been read.
  void train(const std::vector<std::int64_t>& lengths);

  /// The weights for a window of a trained length, found without its replica if there are others.
  Weights for_window(std::int64_t length, std::size_t replica) const;

  /// The weights that `choose` finds for all the data together.
  Weights for_all(Choice choose);

 private:
  struct TrainingSet {  // the windows of one length in one replica
    std::size_t replica;
    std::int64_t length;
    std::vector<Span> windows;
    std::vector<Covariance> sums;  // by band; empty until the windows are read
  };

  std::vector<std::size_t> sets_for(std::int64_t length, std::optional<std::size_t> without) const;
  std::vector<BandNoise> band_noise(std::int64_t length, std::optional<std::size_t> without,
                                    double part_of_all) const;
  Weights weights(const std::vector<BandNoise>& bands, Choice choose) const;
  void add_products(const Estimates& estimates, std::vector<Covariance>& sums) const;

  const Selection* data_;
  const Space* space_;
  const Estimates* pooled_;
  std::size_t estimators_;
  std::vector<std::size_t> replicas_;        // those that give training windows
  std::vector<Covariance> pooled_products_;  // by band, times the orientations
  std::vector<TrainingSet> sets_;
};

}  // namespace torsamp::statistics
