#include "statistics/uncertainty/batch_means.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "statistics/numerics/algebra.hpp"
#include "statistics/numerics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

// A batch that is this many times shorter than the longest may be shorter than the correlation
// time, and would understate the variance. From there down, its vote falls with its length.
constexpr double short_batch_ratio = 10;

Vector weights_of(const std::vector<BatchMean>& batches) {
  Vector weights;
  for (const BatchMean& batch : batches) weights.push_back(batch.weight);
  return weights;
}

}  // namespace

// A batch of weight w that lies d from the mean estimates the mean's variance without bias, as
// w d² / (W - w). These estimates are averaged, and Kish's effective size gives the freedom.
Spread::Spread(const Vector& weights) : shares_(weights.size(), unknown) {
  if (weights.size() < 2) return;
  const double total = sum_of(weights), full_vote = std::ranges::max(weights) / short_batch_ratio;
  Vector votes;
  for (const double weight : weights) votes.push_back(std::min(1.0, weight / full_vote));
  const double all_votes = sum_of(votes);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    shares_[i] = votes[i] / all_votes * weights[i] / (total - weights[i]);
  }
  dof_ = std::max(1.0, square(all_votes) / sum_of_products(votes, votes) - 1);
}

double Spread::widening() const { return dof_ > 0 ? student_widening(dof_) : unknown; }

BatchMean& BatchMean::operator+=(const BatchMean& other) {
  weight += other.weight;
  const double part = other.weight / weight;
  for (std::size_t k = 0; k < values.size(); ++k) values[k] += part * (other.values[k] - values[k]);
  return *this;
}

Average::Average(const std::vector<BatchMean>& batches)
    : spread(weights_of(batches)), mean(batches.front().values.size()), variance(mean.size()) {
  for (const BatchMean& batch : batches) weight += batch.weight;
  for (const BatchMean& batch : batches) add_scaled(mean, batch.weight / weight, batch.values);
  for (std::size_t i = 0; i < batches.size(); ++i) {
    for (std::size_t k = 0; k < mean.size(); ++k) {
      variance[k] += spread.share(i) * square(batches[i].values[k] - mean[k]);
    }
  }
}

Measured Average::operator[](std::size_t quantity) const {
  return {mean[quantity], std::sqrt(variance[quantity]) * spread.widening()};
}

double Average::noise(Span span) const {
  return std::accumulate(variance.data() + span.first, variance.data() + span.last, 0.0);
}

double Average::power(Span span) const {
  const double* first = mean.data() + span.first;
  return std::inner_product(first, first + span.size(), first, 0.0);
}

std::vector<BatchMean> by_replica(const std::vector<BatchMean>& batches) {
  std::vector<BatchMean> merged;
  for (const BatchMean& batch : batches) {
    if (merged.empty() || merged.back().replica != batch.replica) {
      merged.push_back(batch);
    } else {
      merged.back() += batch;
    }
  }
  return merged;
}

Average cautious_average(const std::vector<BatchMean>& pieces) {
  Average average(pieces);
  const Average whole(by_replica(pieces));
  for (std::size_t k = 0; k < average.variance.size(); ++k) {
    average.variance[k] = std::fmax(average.variance[k], whole.variance[k]);
  }
  return average;
}

BatchMean TimeSeries::over(Span span) const {
  BatchMean sum = blocks[span.first];
  for (auto k = span.first + 1; k < span.last; ++k) sum += blocks[k];
  return sum;
}

std::int64_t longest_of(const ReplicaSeries& replicas) {
  std::int64_t longest = 0;
  for (const TimeSeries& series : replicas) longest = std::max(longest, length_of(series.edges));
  return longest;
}

std::vector<BatchMean> replica_means(const ReplicaSeries& replicas) {
  std::vector<BatchMean> means;
  for (const TimeSeries& series : replicas) means.push_back(series.over({0, series.blocks.size()}));
  return means;
}

std::vector<BatchMean> piece_means(const ReplicaSeries& replicas) {
  const std::int64_t longest = longest_of(replicas);
  std::vector<BatchMean> means;
  for (const TimeSeries& series : replicas) {
    for (const Span span : pieces(series.edges, longest)) means.push_back(series.over(span));
  }
  return means;
}

bool has_enough_replicas(const ReplicaSeries& replicas) {
  Vector lengths;
  for (const auto& series : replicas)
    lengths.push_back(static_cast<double>(length_of(series.edges)));
  return Spread(lengths).dof() > least_useful_dof;
}

}  // namespace torsamp::statistics
