#include "statistics/delta/running_error.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "statistics/diagnostics/convergence.hpp"
#include "statistics/estimators/space.hpp"
#include "statistics/estimators/torque_integral.hpp"
#include "statistics/numerics/quantiles.hpp"

namespace torsamp::statistics {
namespace {

constexpr int most_cells = 200;           // torque's Δ hardly depends on the bin size
constexpr double many_dof = 40;           // from here on, the replicas alone tell enough
constexpr double chance_per_look = 0.01;  // successive looks share most of their data
constexpr std::size_t fewest_pieces = 5;  // what a replica of five blocks or more always has

// A sketch of this size gives even a single noisy mode its power to 6 %, and many modes better.
constexpr std::size_t sketch_cells = 512;

// Pieces understate the variance by up to this factor, at the slowness up to which they are
// trusted.
constexpr double missed_by_pieces = 1.25;

// A Δ that is low by chance has missed its strongest mode, and so seems to have more modes than it
// has. Their number is capped, and then a few dozen batches are enough to find it.
constexpr double most_noisy_modes = 2;
constexpr std::size_t batches_for_modes = 32;

// How many modes share the noise: Satterthwaite's (tr C)² / tr C², of the covariance C.
double modes_of_noise(const std::vector<BatchMean>& batches, const Average& average) {
  const std::size_t count = std::min<std::size_t>(batches.size(), batches_for_modes);
  std::vector<Vector> errors;
  for (std::size_t i = 0; i < count; ++i) {
    errors.push_back(
        scaled(difference(batches[i].values, average.mean), std::sqrt(batches[i].weight)));
  }
  double trace = 0, squares = 0;
  for (const Vector& a : errors) {
    trace += sum_of_products(a, a);
    for (const Vector& b : errors) squares += square(sum_of_products(a, b));
  }
  return squares > 0 ? std::min(square(trace) / squares, most_noisy_modes) : 1;
}

PooledError error_of(const std::vector<BatchMean>& batches) {
  const Average average(batches);
  const double delta = sum_of(average.variance);
  const double dof = average.spread.dof() * modes_of_noise(batches, average);
  return {delta, delta / variance_floor(dof, chance_per_look)};
}

}  // namespace

struct RunningError::Data {
  explicit Data(const sampling::Description& meaning)
      : description(meaning),
        integral(meaning.layout.grid),
        coarsen(measures(meaning.layout.grid), {meaning.layout.grid.bins},
                {std::min(meaning.layout.grid.bins, most_cells)}) {}

  std::size_t cells() const {
    return description.layout.layers > 0 ? sketch_cells : coarsen.measure().size();
  }

  Vector torque_cells(const sampling::Block& block) const {
    Vector found =
        coarsen(integral.estimate(block, description.temperature, description.layout.cages));
    for (std::size_t k = 0; k < found.size(); ++k) found[k] *= std::sqrt(coarsen.measure()[k]);
    return found;
  }

  // The error of `force_torque` grows with the resolution, so its cells cannot be merged. They are
  // hashed into a few with random signs, a count sketch, which keeps squared distances on average.
  Vector joint_cells(const sampling::Block& block) {
    if (!joint) joint = joint_space(description, block);
    const Vector values = std::move(joint->estimates(block).values[torque]);
    std::mt19937 hash;
    Vector sketch(sketch_cells);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const std::size_t place = hash() % (2 * sketch_cells);
      sketch[place / 2] += (place % 2 == 0 ? 1 : -1) * values[k] * std::sqrt(joint->measure[k]);
    }
    return sketch;
  }

  struct Replica {
    TimeSeries profile;  // scaled so that Δ is a plain sum of squares
    TimeSeries order;
    BatchMean sum;  // of the profile
  };

  sampling::Description description;
  TorqueIntegral integral;
  Coarsening coarsen;
  std::unique_ptr<Space> joint;
  std::map<std::int64_t, Replica> replicas;
};

RunningError::RunningError(const sampling::Description& description)
    : data_(std::make_unique<Data>(description)) {}

RunningError::~RunningError() = default;

void RunningError::update(std::int64_t replica, const sampling::Block& block) {
  const sampling::Description& description = data_->description;
  if (block.orientations == 0 || description.torques == sampling::Torques::none) return;
  Vector cells =
      description.layout.layers > 0 ? data_->joint_cells(block) : data_->torque_cells(block);

  const auto append = [&](TimeSeries& series, Vector values) {
    while (!series.blocks.empty() && series.edges.back() > block.begin) {
      series.blocks.pop_back();
      series.edges.pop_back();
    }
    if (series.blocks.empty()) series.edges = {block.begin};
    series.edges.push_back(block.end);
    series.blocks.push_back(
        {static_cast<std::size_t>(replica), block.orientations, std::move(values)});
  };
  Data::Replica& known = data_->replicas[replica];
  append(known.profile, std::move(cells));
  append(known.order, scalars(description, block));
  known.sum = known.profile.over({0, known.profile.blocks.size()});
}

// The first and the last sample, the weight, the scalars and the profile.
Vector RunningError::summary(std::int64_t replica) const {
  if (!data_->replicas.contains(replica)) return {};
  const auto& [profile, order, sum] = data_->replicas.at(replica);
  Vector numbers{static_cast<double>(order.edges.front()), static_cast<double>(order.edges.back()),
                 sum.weight};
  for (const Vector& part : {order.over({0, order.blocks.size()}).values, sum.values}) {
    numbers.insert(numbers.end(), part.begin(), part.end());
  }
  return numbers;
}

bool RunningError::restore(std::int64_t replica, const Vector& summary) {
  if (summary.size() != 3 + first_frame_mean + data_->cells() || !(summary[2] > 0)) return false;
  const Edges edges{std::llround(summary[0]), std::llround(summary[1])};
  const auto index = static_cast<std::size_t>(replica);
  const auto cells = summary.begin() + 3 + first_frame_mean;
  const BatchMean order{index, summary[2], {summary.begin() + 3, cells}};
  const BatchMean profile{index, summary[2], {cells, summary.end()}};
  data_->replicas[replica] = {{edges, {profile}}, {edges, {order}}, profile};
  return true;
}

void RunningError::forget(std::int64_t replica) { data_->replicas.erase(replica); }

// The spread of replicas is right whatever the correlation time, but a few give a loose bound.
// Pieces give a tighter one, and are trusted only once they are seen to be independent.
std::optional<PooledError> RunningError::estimate() const {
  std::vector<BatchMean> wholes;
  for (const auto& [index, replica] : data_->replicas) wholes.push_back(replica.sum);
  if (wholes.empty()) return std::nullopt;
  const double dof = Average(wholes).spread.dof();
  if (dof >= many_dof) return error_of(wholes);

  ReplicaSeries profiles, orders;
  for (const auto& [index, replica] : data_->replicas) {
    profiles.push_back(replica.profile);
    orders.push_back(replica.order);
  }
  const auto stretches = piece_means(profiles);
  if (stretches.size() < 2) return std::nullopt;
  const PooledError by_pieces = error_of(stretches);
  const PooledError by_replicas = wholes.size() > 1 ? error_of(wholes) : PooledError{0, HUGE_VAL};
  const bool enough = has_enough_replicas(orders);
  PooledError found{enough ? by_replicas.delta : std::max(by_pieces.delta, by_replicas.delta),
                    enough ? by_replicas.upper_bound : HUGE_VAL};
  if (stretches.size() >= fewest_pieces &&
      slowness(orders, data_->description.layout) < trusted_slowness) {
    const double looseness = by_pieces.delta > 0 ? by_pieces.upper_bound / by_pieces.delta : 1;
    const double bound =
        looseness * std::max(missed_by_pieces * by_pieces.delta, by_replicas.delta);
    found.upper_bound = std::min(found.upper_bound, bound);
  }
  return found;
}

}  // namespace torsamp::statistics
