#pragma once

#include <optional>

#include "statistics/selection.hpp"
#include "statistics/spectral.hpp"

namespace torsamp::statistics {

/// How the errors of the linear estimators vary together, in each band and at each window length:
/// all that `spectral` takes from outside the window that it estimates.
class Noise {
 public:
  /// Learns what the `wanted` window lengths need, from a few dozen replicas at most.
  Noise(const Selection& data, const Space& space, const Estimates& pooled,
        const std::vector<std::int64_t>& wanted);

  /// False without torques, or with too few windows to learn from.
  bool is_known() const { return !lessons_.empty(); }

  /// The mixture of least variance, learnt without the given replica if there are others.
  Mixture best(std::int64_t length, std::optional<std::size_t> without = {}) const;

  /// The same, but only from counting and torque, and with no negative weight.
  Mixture best_mean(std::int64_t length) const;

  /// Products of the errors of torque, counting - torque and torque_internal - torque.
  using Gram = std::array<std::array<double, 3>, 3>;

 private:
  struct Lesson {  // the windows of one length in one replica
    std::size_t replica;
    std::int64_t length;
    std::vector<Span> windows;
    std::vector<Gram> sums;  // by band
  };
  struct Evidence {
    Gram mean{};
    double draws = 0;  // about how many independent numbers went into it
  };

  std::vector<std::size_t> lessons_for(std::int64_t length,
                                       std::optional<std::size_t> without) const;
  std::vector<Evidence> evidence(std::int64_t length, std::optional<std::size_t> without) const;
  void learn(Lesson& lesson, const Estimates& window, const Estimates& pooled) const;

  const Space* space_;
  std::size_t estimators_;
  std::vector<Lesson> lessons_;
};

}  // namespace torsamp::statistics
