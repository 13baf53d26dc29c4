#pragma once

#include <optional>

#include "statistics/blending.hpp"
#include "statistics/selection.hpp"

namespace torsamp::statistics {

/// How the errors of the linear estimators vary together, in each band and at each window length:
/// all that `spectral` takes from outside the window that it estimates.
class Noise {
 public:
  /// Learns what the whole and the `wanted` window lengths need, from a few dozen replicas at most.
  Noise(const Selection& data, const Space& space, const Estimates& pooled,
        std::vector<std::int64_t> wanted);

  /// False without torques, or with too few windows to learn from.
  bool is_known() const { return !lessons_.empty(); }

  /// The mixture of least variance for a window, learnt without its replica if there are others.
  Mixture for_window(std::int64_t length, std::size_t replica) const;

  /// The same for all the data together.
  Mixture for_all() const;

  /// For all the data, but from counting and torque alone, and with no negative weight.
  Mixture mean_for_all() const;

 private:
  struct Lesson {  // the windows of one length in one replica
    std::size_t replica;
    std::int64_t length;
    std::vector<Span> windows;
    std::vector<Gram> sums;  // by band
  };

  std::vector<std::size_t> lessons_for(std::int64_t length,
                                       std::optional<std::size_t> without) const;
  std::vector<Evidence> evidence(std::int64_t length, std::optional<std::size_t> without,
                                 double part_of_all) const;
  std::vector<Gram> products(const Estimates& estimates) const;

  const Space* space_;
  std::size_t estimators_;
  std::int64_t longest_, samples_;
  std::vector<Gram> gaps_;  // by band: of all the data, times their orientations
  std::vector<Lesson> lessons_;
};

}  // namespace torsamp::statistics
