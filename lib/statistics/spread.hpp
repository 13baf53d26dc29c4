// The variance of a weighted mean, from the spread of its independent parts.
#pragma once

#include <cstddef>

#include "statistics/numbers.hpp"
#include "statistics/timeline.hpp"

namespace torsamp::statistics {

/// Parts whose variances are about inverse to their weights.
class Spread {
 public:
  explicit Spread(const Vector& weights);

  /// The mean's variance is Σ share(i) (part i - mean)². Unknown if there is only one part.
  double share(std::size_t part) const { return shares_[part]; }

  double dof() const { return dof_; }

  /// Widens the root of that variance by Student's t, so that twice the result covers 95.4 %.
  double widening() const;

 private:
  Vector shares_;
  double dof_ = 0;
};

/// The mean of some quantities over a stretch of one replica.
struct Draw {
  std::size_t replica;
  double weight;
  Vector values;

  Draw& operator+=(const Draw& other);
};

/// The weighted mean of draws, and the variance of that mean.
struct Average {
  explicit Average(const std::vector<Draw>& draws);

  Measured operator[](std::size_t quantity) const;

  /// Summed over some quantities: the variance, and the square of the mean.
  double noise(Span span) const;
  double power(Span span) const;

  Spread spread;
  double weight = 0;
  Vector mean, variance;
};

/// One draw for each replica. A replica's draws must be adjacent.
std::vector<Draw> by_replica(const std::vector<Draw>& draws);

/// For a test, which needs more degrees of freedom than a few replicas have: the average of pieces,
/// but with the variance that whole replicas show wherever that is larger.
Average cautious_average(const std::vector<Draw>& pieces);

}  // namespace torsamp::statistics
