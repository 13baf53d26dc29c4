// The method of batch means: the variance of a weighted mean, from the spread of its independent
// batches. A batch is a whole replica or, where those are too few, a piece of one.
#pragma once

#include "statistics/numerics/numbers.hpp"
#include "statistics/samples/timeline.hpp"

namespace torsamp::statistics {

/// Four equal batches have three degrees of freedom, and fewer say too little of a variance. The
/// limit is a little lower so that the four need not be quite equal.
inline constexpr double least_useful_dof = 2.5;

/// How batches of the given weights enter the variance. Theirs are about inverse to the weights.
class Spread {
 public:
  explicit Spread(const Vector& weights);

  /// The mean's variance is Σ share(i) (batch i - mean)². Unknown if there is only one batch.
  double share(std::size_t batch) const { return shares_[batch]; }

  double dof() const { return dof_; }

  /// Widens the root of that variance by Student's t, so that twice the result covers 95.4 %.
  double widening() const;

 private:
  Vector shares_;
  double dof_ = 0;
};

/// The means of some quantities over a stretch of one replica.
struct BatchMean {
  std::size_t replica;
  double weight;
  Vector values;

  BatchMean& operator+=(const BatchMean& other);
};

/// The weighted mean of batches, and the variance of that mean.
struct Average {
  explicit Average(const std::vector<BatchMean>& batches);

  Measured operator[](std::size_t quantity) const;

  /// The variance, and the square of the mean, each summed over some quantities.
  double noise(Span span) const;
  double power(Span span) const;

  Spread spread;
  double weight = 0;
  Vector mean, variance;
};

/// Joins the batches of each replica, which must be adjacent.
std::vector<BatchMean> by_replica(const std::vector<BatchMean>& batches);

/// A test needs more degrees of freedom than a few replicas have. This is the average of pieces,
/// but with the variance that whole replicas show wherever that is larger.
Average cautious_average(const std::vector<BatchMean>& pieces);

/// The means of one replica, block by block.
struct TimeSeries {
  Edges edges;
  std::vector<BatchMean> blocks;

  BatchMean over(Span span) const;
};

using ReplicaSeries = std::vector<TimeSeries>;

std::int64_t longest_of(const ReplicaSeries& replicas);
std::vector<BatchMean> replica_means(const ReplicaSeries& replicas);
std::vector<BatchMean> piece_means(const ReplicaSeries& replicas);

/// Whether there are four replicas or more, not counting very short ones, to serve as batches.
bool has_enough_replicas(const ReplicaSeries& replicas);

}  // namespace torsamp::statistics
