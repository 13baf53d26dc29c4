#include "statistics/spread.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/algebra.hpp"
#include "statistics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

Vector weights_of(const std::vector<Draw>& draws) {
  Vector weights;
  for (const Draw& draw : draws) weights.push_back(draw.weight);
  return weights;
}

}  // namespace

// Each part estimates the mean's variance without bias, as w d² / (W - w). The parts have equal
// votes, but for very short ones: those may be shorter than the correlation time, and say too
// little.
Spread::Spread(const Vector& weights) : shares_(weights.size(), unknown) {
  if (weights.size() < 2) return;
  const double total = sum_of(weights), full_vote = std::ranges::max(weights) / 10;
  Vector votes;
  for (const double weight : weights) votes.push_back(std::min(1.0, weight / full_vote));
  const double all_votes = sum_of(votes);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    shares_[i] = votes[i] / all_votes * weights[i] / (total - weights[i]);
  }
  dof_ = std::max(1.0, square(all_votes) / sum_of_products(votes, votes) - 1);
}

double Spread::widening() const { return dof_ > 0 ? student_limit(dof_, 0.0455) / 2 : unknown; }

Draw& Draw::operator+=(const Draw& other) {
  weight += other.weight;
  const double part = other.weight / weight;
  for (std::size_t k = 0; k < values.size(); ++k) values[k] += part * (other.values[k] - values[k]);
  return *this;
}

Average::Average(const std::vector<Draw>& draws)
    : spread(weights_of(draws)), mean(draws.front().values.size()), variance(mean.size()) {
  for (const Draw& draw : draws) weight += draw.weight;
  for (const Draw& draw : draws) add_scaled(mean, draw.weight / weight, draw.values);
  for (std::size_t i = 0; i < draws.size(); ++i) {
    for (std::size_t k = 0; k < mean.size(); ++k) {
      variance[k] += spread.share(i) * square(draws[i].values[k] - mean[k]);
    }
  }
}

Measured Average::operator[](std::size_t quantity) const {
  return {mean[quantity], std::sqrt(variance[quantity]) * spread.widening()};
}

double Average::noise(Span span) const {
  double sum = 0;
  for (auto k = span.first; k < span.last; ++k) sum += variance[k];
  return sum;
}

double Average::power(Span span) const {
  double sum = 0;
  for (auto k = span.first; k < span.last; ++k) sum += square(mean[k]);
  return sum;
}

std::vector<Draw> by_replica(const std::vector<Draw>& draws) {
  std::vector<Draw> merged;
  for (const Draw& draw : draws) {
    if (merged.empty() || merged.back().replica != draw.replica) {
      merged.push_back(draw);
    } else {
      merged.back() += draw;
    }
  }
  return merged;
}

Average cautious_average(const std::vector<Draw>& pieces) {
  Average average(pieces);
  const Average whole(by_replica(pieces));
  for (std::size_t k = 0; k < average.variance.size(); ++k) {
    average.variance[k] = std::fmax(average.variance[k], whole.variance[k]);
  }
  return average;
}

}  // namespace torsamp::statistics
