#include "statistics/diagnostics/transient.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "statistics/numerics/algebra.hpp"
#include "statistics/numerics/quantiles.hpp"
#include "statistics/uncertainty/batch_means.hpp"

namespace torsamp::statistics {
namespace {

// The early stretches, as parts of the time after the start. A trace has a point every hundredth of
// its length or less, so the shortest stretch has two or more.
constexpr std::array early_parts{0.02, 0.1, 0.3};

// Fewer points in the later half say too little of its fluctuations.
constexpr std::size_t fewest_late_points = 16;

// A quantity whose relative fluctuations are smaller is constant, as the density at fixed volume
// is.
constexpr double least_fluctuation = 1e-9;

using Quantity = double sampling::TracePoint::*;

// One quantity of one replica.
struct History {
  Vector early;  // the mean of each early stretch, less the late mean; 0 if it has no points
  double late_mean = 0, squares = 0, furthest = 0;  // of the late points, and about their mean
  double points = 0, independent = 0;
};

Vector values_between(const sampling::Trace& trace, Quantity quantity, double from, double to) {
  Vector values;
  for (const auto& point : trace) {
    const double value = point.*quantity;
    if (point.time > from && point.time <= to && std::isfinite(value)) values.push_back(value);
  }
  return values;
}

std::optional<History> history_of(const sampling::Trace& trace, Quantity quantity, double start) {
  if (trace.empty()) return std::nullopt;
  const double end = trace.back().time;
  Vector late = values_between(trace, quantity, (start + end) / 2, end);
  if (late.size() < fewest_late_points) return std::nullopt;
  History found{.points = static_cast<double>(late.size())};
  found.late_mean = sum_of(late) / found.points;
  for (double& value : late) {
    value -= found.late_mean;
    found.furthest = std::max(found.furthest, std::abs(value));
  }
  found.squares = sum_of_products(late, late);
  // The points are taken to be an AR(1) process with the correlation r.
  const double lagged = std::inner_product(late.begin() + 1, late.end(), late.begin(), 0.0);
  const double r = lagged > 0 ? lagged / found.squares : 0;
  found.independent = std::max(1.0, found.points * (1 - r) / (1 + r));
  for (const double part : early_parts) {
    const Vector early = values_between(trace, quantity, start, std::lerp(start, end, part));
    const auto count = static_cast<double>(early.size());
    found.early.push_back(early.empty() ? 0 : sum_of(early) / count - found.late_mean);
  }
  return found;
}

// The mean of a stretch varies no more than a single point does, whatever the correlation time. So
// each replica's early means are set against the variance of all the late points together.
double furthest_replica(const std::vector<History>& histories, double margin) {
  double points = 0, mean = 0, independent = 0, furthest = 0, variance = 0, change = 0;
  for (const History& own : histories) {
    points += own.points;
    mean += own.points * own.late_mean;
    independent += own.independent;
    furthest = std::max(furthest, own.furthest);
    for (const double early : own.early) change = std::max(change, std::abs(early));
  }
  mean /= points;
  for (const History& own : histories) {
    variance += (own.squares + own.points * square(own.late_mean - mean)) / points;
  }
  if (change <= std::max(margin * furthest, least_fluctuation * std::abs(mean))) return 0;
  const auto replicas = static_cast<double>(histories.size());
  const double t = change / std::sqrt(variance * (1 + replicas / independent));
  return normal_equivalent(t, independent - 1, replicas);
}

// Student's test of a change that the replicas have in common.
double common_change(const std::vector<History>& histories) {
  std::vector<BatchMean> changes;
  changes.reserve(histories.size());
  for (const History& own : histories) changes.push_back({changes.size(), 1, own.early});
  const Average average(changes);
  double size = 0;
  for (std::size_t k = 0; k < average.mean.size() && average.spread.dof() > least_useful_dof; ++k) {
    if (std::abs(average.mean[k]) <= least_fluctuation * std::abs(histories[0].late_mean)) continue;
    const double t = average.mean[k] / std::sqrt(average.variance[k]);
    size = std::max(size, normal_equivalent(t, average.spread.dof()));
  }
  return size;
}

}  // namespace

Transient clearest_transient(const std::vector<sampling::Trace>& traces, double start,
                             double margin) {
  using Point = sampling::TracePoint;
  Transient found;
  for (const auto& [name, quantity] : {std::pair{"energy", &Point::energy},
                                       {"instant_order", &Point::instant_order},
                                       {"density", &Point::density}}) {
    std::vector<History> histories;
    for (const auto& trace : traces) {
      if (auto own = history_of(trace, quantity, start)) histories.push_back(std::move(*own));
    }
    if (histories.empty()) continue;
    double size = furthest_replica(histories, margin);
    // The blocks test the mean energy, and have all its samples.
    if (quantity != &Point::energy) size = std::max(size, common_change(histories));
    if (size > found.size) found = {size, name};
  }
  return found;
}

}  // namespace torsamp::statistics
