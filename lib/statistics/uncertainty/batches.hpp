#pragma once

#include <functional>

#include "statistics/samples/selection.hpp"
#include "statistics/uncertainty/batch_means.hpp"

namespace torsamp::statistics {

/// The selected data, summed and cut into batches. This first pass is where every table starts.
class Batches {
 public:
  using Function = std::function<Vector(const sampling::Block&)>;

  explicit Batches(Selection selection);

  /// The scalars of each batch.
  std::vector<BatchMean> means() const;

  /// A function of each batch's sum. With `for_test`, replicas come in pieces unless they are many.
  std::vector<BatchMean> means_of(const Function& function, bool for_test = false) const;

  /// A nearly linear function of the total, with the standard error of each entry.
  std::vector<Curve> with_errors(
      const std::function<std::vector<Curve>(const sampling::Block&)>& function) const;

  /// The mean over the frames that have it, of the frame mean of that name; else unknown.
  Measured frame_mean(const std::string& name) const;

  Selection data;
  std::vector<std::string> frame_means;
  sampling::Block total;
  ReplicaSeries series;       // of the scalars
  bool are_replicas = false;  // whether the batches are whole replicas

 private:
  std::vector<sampling::Block> sums_of(const std::vector<sampling::Block>& blocks) const;
  void for_each(const Function& function, bool for_test,
                const std::function<void(BatchMean)>& use) const;

  std::vector<std::vector<sampling::Block>> kept_;  // sums_of() each replica, as far as they fit
};

}  // namespace torsamp::statistics
