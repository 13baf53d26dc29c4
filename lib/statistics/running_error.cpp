#include "statistics/running_error.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "statistics/algebra.hpp"
#include "statistics/mixing.hpp"
#include "statistics/quantiles.hpp"
#include "statistics/torque_integral.hpp"

namespace torsamp::statistics {
namespace {

constexpr int most_cells = 200;           // torque's Δ hardly depends on the bin size
constexpr double many_dof = 40;           // from here on, the replicas alone tell enough
constexpr double chance_per_look = 0.01;  // successive looks share most of their data

// How many modes share the noise: (tr C)² / tr C², which few draws underestimate.
double modes_of_noise(const std::vector<Draw>& draws, const Average& average) {
  const std::size_t count = std::min<std::size_t>(draws.size(), 32);
  std::vector<Vector> errors;
  for (std::size_t i = 0; i < count; ++i) {
    errors.push_back(scaled(difference(draws[i].values, average.mean), std::sqrt(draws[i].weight)));
  }
  double trace = 0, squares = 0;
  for (const Vector& a : errors) {
    trace += sum_of_products(a, a);
    for (const Vector& b : errors) squares += square(sum_of_products(a, b));
  }
  // A Δ that is low by chance has missed its strongest mode, and seems to have more: hence the cap.
  return squares > 0 ? std::min(square(trace) / squares, 2.0) : 1;
}

PooledError error_of(const std::vector<Draw>& draws) {
  const Average average(draws);
  const double delta = sum_of(average.variance);
  const double dof = average.spread.dof() * modes_of_noise(draws, average);
  return {delta, delta / variance_floor(dof, chance_per_look)};
}

}  // namespace

struct RunningError::Data {
  explicit Data(const sampling::Description& meaning)
      : description(meaning),
        integral(meaning.layout.grid),
        coarsen(measures(meaning.layout.grid), std::min(meaning.layout.grid.bins, most_cells)) {}

  struct Replica {
    Track profile;  // scaled so that Δ is a plain sum of squares
    Track order;
    Draw sum;  // of the profile
  };

  sampling::Description description;
  TorqueIntegral integral;
  Coarsening coarsen;
  std::map<std::int64_t, Replica> replicas;
};

RunningError::RunningError(const sampling::Description& description)
    : data_(std::make_unique<Data>(description)) {}

RunningError::~RunningError() = default;

void RunningError::update(std::int64_t replica, const sampling::Block& block) {
  const sampling::Description& description = data_->description;
  if (block.orientations == 0 || description.torques == sampling::Torques::none) return;
  const double scale = 1 / (description.temperature * block.orientations);
  Vector cells = data_->coarsen(data_->integral.profile(whole_torque(block), scale));
  for (std::size_t k = 0; k < cells.size(); ++k) cells[k] *= std::sqrt(data_->coarsen.measure()[k]);

  const auto append = [&](Track& track, Vector values) {
    while (!track.blocks.empty() && track.edges.back() > block.begin) {
      track.blocks.pop_back();
      track.edges.pop_back();
    }
    if (track.blocks.empty()) track.edges = {block.begin};
    track.edges.push_back(block.end);
    track.blocks.push_back(
        {static_cast<std::size_t>(replica), block.orientations, std::move(values)});
  };
  Data::Replica& known = data_->replicas[replica];
  append(known.profile, std::move(cells));
  append(known.order, observables(description, block));
  known.sum = known.profile.over({0, known.profile.blocks.size()});
}

void RunningError::forget(std::int64_t replica) { data_->replicas.erase(replica); }

// The spread of replicas is right whatever the correlation time, but a few give a loose bound.
// Pieces give a tighter one, and are trusted only once they are seen to be independent.
std::optional<PooledError> RunningError::estimate() const {
  std::vector<Draw> wholes;
  for (const auto& [index, replica] : data_->replicas) wholes.push_back(replica.sum);
  if (wholes.empty()) return std::nullopt;
  const double dof = Average(wholes).spread.dof();
  if (dof >= many_dof) return error_of(wholes);

  Series profiles, orders;
  for (const auto& [index, replica] : data_->replicas) {
    profiles.push_back(replica.profile);
    orders.push_back(replica.order);
  }
  const auto parts = piece_draws(profiles);
  if (parts.size() < 2) return std::nullopt;
  const PooledError by_pieces = error_of(parts);
  const PooledError by_replicas = wholes.size() > 1 ? error_of(wholes) : PooledError{0, HUGE_VAL};
  const bool enough = has_enough_replicas(orders);
  PooledError found{enough ? by_replicas.delta : std::max(by_pieces.delta, by_replicas.delta),
                    enough ? by_replicas.upper_bound : HUGE_VAL};
  if (parts.size() > 4 && slowness(orders, data_->description.layout.grid) < 0.2) {
    constexpr double correlation = 1.25;  // what pieces miss at that slowness
    const double looseness = by_pieces.delta > 0 ? by_pieces.upper_bound / by_pieces.delta : 1;
    const double bound = looseness * std::max(correlation * by_pieces.delta, by_replicas.delta);
    found.upper_bound = std::min(found.upper_bound, bound);
  }
  return found;
}

}  // namespace torsamp::statistics
