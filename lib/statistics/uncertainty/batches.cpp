#include "statistics/uncertainty/batches.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sampling/observable.hpp"
#include "statistics/numerics/algebra.hpp"
#include "statistics/numerics/map_reduce.hpp"
#include "statistics/samples/scalars.hpp"
#include "support/limits.hpp"

namespace torsamp::statistics {
namespace {

// With this many replicas a test has degrees of freedom enough, and needs no pieces.
constexpr std::size_t many_replicas = 16;

// Sums are kept in memory up to this size, and a quarter of what is free, which spares later passes
// the reading. It is enough for 2,000 replicas of 10,000 bins.
constexpr double most_kept_bytes = 512e6;

}  // namespace

Batches::Batches(Selection selection)
    : data(std::move(selection)), frame_means(sampling::frame_means(data.description().layout)) {
  total = sampling::Block(data.description().layout);
  for (std::size_t r = 0; r < data.size(); ++r) series.push_back({data.edges(r), {}});
  are_replicas = has_enough_replicas(series);
  const auto read = [&](std::size_t r) {
    const auto blocks = data.blocks(r);
    for (const auto& block : blocks) {
      series[r].blocks.push_back(
          {r, block.orientations, scalars(data.description(), block, frame_means)});
    }
    return sums_of(blocks);
  };
  const double bytes = block_bytes(data.description().layout);
  double room = std::min(most_kept_bytes, support::available_memory() / 4);
  map_reduce(data.size(), data.threads(), read,
             [&](std::size_t, std::vector<sampling::Block> sums) {
               for (const auto& sum : sums) total += sum;
               room -= bytes * static_cast<double>(sums.size());
               if (room > 0) kept_.push_back(std::move(sums));
             });
}

// The shortest stretches of a replica that an error bar or a test will ask for.
std::vector<sampling::Block> Batches::sums_of(const std::vector<sampling::Block>& blocks) const {
  if (are_replicas && data.size() >= many_replicas) return {sum_over(blocks, {0, blocks.size()})};
  std::vector<sampling::Block> sums;
  for (const Span span : pieces(edges_of(blocks), data.longest())) {
    sums.push_back(sum_over(blocks, span));
  }
  return sums;
}

void Batches::for_each(const Function& function, bool for_test,
                       const std::function<void(BatchMean)>& use) const {
  const auto evaluate = [&](std::size_t r) {
    auto sums = r < kept_.size() ? kept_[r] : sums_of(data.blocks(r));
    if (are_replicas && !for_test && sums.size() > 1) sums = {sum_over(sums, {0, sums.size()})};
    std::vector<BatchMean> found;
    found.reserve(sums.size());
    for (const auto& sum : sums) found.push_back({r, sum.orientations, function(sum)});
    return found;
  };
  map_reduce(data.size(), data.threads(), evaluate, [&](std::size_t, std::vector<BatchMean> found) {
    for (BatchMean& batch : found) use(std::move(batch));
  });
}

std::vector<BatchMean> Batches::means() const {
  return are_replicas ? replica_means(series) : piece_means(series);
}

std::vector<BatchMean> Batches::means_of(const Function& function, bool for_test) const {
  std::vector<BatchMean> found;
  for_each(function, for_test, [&](BatchMean batch) { found.push_back(std::move(batch)); });
  return found;
}

std::vector<Curve> Batches::with_errors(
    const std::function<std::vector<Curve>(const sampling::Block&)>& function) const {
  auto curves = function(total);
  const auto squared_deviations = [&](const sampling::Block& sum) {
    const auto own = function(sum);
    Vector squares;
    for (std::size_t c = 0; c < curves.size(); ++c) {
      squares.insert(squares.end(), own[c].value.begin(), own[c].value.end());
      double* last = squares.data() + squares.size() - own[c].value.size();
      for (const double mean : curves[c].value) {
        *last = square(*last - mean);
        ++last;
      }
    }
    return squares;
  };
  const Spread spread = Average(means()).spread;
  Vector variance;
  std::size_t next = 0;
  for_each(squared_deviations, false, [&](const BatchMean& batch) {
    variance.resize(batch.values.size());
    add_scaled(variance, spread.share(next++), batch.values);
  });
  const double widening = spread.widening();
  auto entry = variance.begin();
  for (Curve& curve : curves) {
    while (curve.se.size() < curve.value.size()) curve.se.push_back(std::sqrt(*entry++) * widening);
  }
  return curves;
}

Measured Batches::frame_mean(const std::string& name) const {
  const std::size_t index = std::ranges::find(frame_means, name) - frame_means.begin();
  if (index == frame_means.size()) return {};
  std::vector<BatchMean> found;
  for (const auto& [replica, weight, values] : means()) {
    const std::size_t k = first_frame_mean + 2 * index;
    const double sum = values[k], frames = values[k + 1];
    if (frames > 0) found.push_back({replica, weight * frames, {sum / frames}});
  }
  if (found.empty()) return {};
  Measured mean = Average(found)[0];
  // A constant, such as the density at fixed volume, spreads only by the rounding of its sums.
  if (square(mean.se) < rounding_delta * square(mean.value)) mean.se = 0;
  return mean;
}

}  // namespace torsamp::statistics
