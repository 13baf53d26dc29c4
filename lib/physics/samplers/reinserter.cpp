#include "physics/samplers/reinserter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "physics/models.hpp"

#define HWY_TARGET_INCLUDE "physics/samplers/reinserter.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// The rule U₊ + V₊ < -kT ln(uniform), solved for U₊.
void allow_places(double temperature, double floor, const double* uniform, const double* in_field,
                  Columns& allowances) {
  for (std::size_t i = 0; i < allowances.size(); i += Doubles::size) {
    store(-temperature * log(load(uniform + i)) - max(load(in_field + i) - floor, 0),
          allowances[0] + i);
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {
namespace {

/// Places are drawn so many at a time. Those that a sweep leaves over are lost.
constexpr std::size_t places_in_round = 128;

/// No body needs this many rounds unless under one place in a thousand passes, and by then local
/// moves are far quicker. To pass over such a body instead would bias the sweep.
constexpr std::size_t most_rounds = 160;

/// The least energy in the field and at the walls, over places that are the same for all replicas.
double least_energy(study::Study study, const ExternalField& field) {
  constexpr std::size_t count = 1024;
  study.ensemble = {};
  Bodies places(study, count);
  Columns uniform(places.coordinates(), count), energies(1, count);
  Stream(study, 0, Purpose::start).fill_uniform(0, uniform);
  places.kind->scatter(uniform, places);
  field.energies(places, energies[0]);
  const double least = *std::min_element(energies[0], energies[0] + count);
  return std::isfinite(least) ? least : 0;
}

/// The energy of place k's pairs with the partners that are present. Few places have more than
/// `usual` pairs, and a loop of that fixed length spares the processor a wrong guess at its end.
double energy_of_place(const TrialPairs& pairs, std::size_t k, const double* present) {
  constexpr std::size_t usual = TrialPairs::padding;
  static constexpr double ones_then_zeros[2 * usual] = {1, 1, 1, 1, 1, 1, 1, 1};
  double energy = 0;
  std::size_t first = pairs.starts[k];
  do {
    const double* counts = ones_then_zeros + usual - std::min(pairs.starts[k + 1] - first, usual);
    for (std::size_t n = 0; n < usual; ++n) {
      energy += counts[n] * present[pairs.partners[first + n]] * pairs.energies[first + n];
    }
    first += usual;
  } while (first < pairs.starts[k + 1]);
  return energy;
}

}  // namespace

Reinserter::Reinserter(const study::Study& study, const sampling::Field& field,
                       std::int64_t replica)
    : kernel_(model_of(study).make_insertions(study)),
      field_(field),
      temperature_(study.system.temperature),
      attracts_(shape_of(study).attracts),
      floor_(least_energy(study, field_)),
      stream_(study, replica, Purpose::places),
      places_(study, places_in_round),
      uniform_(2 * places_.dimensions + 1, places_in_round),
      place_field_(1, places_in_round),
      body_field_(1, study.system.particles),
      allowances_(1, places_in_round),
      passed_(places_in_round),
      present_(study.system.particles + TrialPairs::most_places + max_lanes, 1) {}

// The pairs of a whole group of places are computed at once, which fills the vectors. The bodies
// then take their turns, and each counts only the partners that are there by then.
void Reinserter::sweep(Bodies& bodies, std::int64_t step) {
  kernel_->copy_bodies(bodies);
  field_.energies(bodies, body_field_[0]);
  places_.box = bodies.box;
  untried_ = {};
  round_ = last_fit_ = 0;
  const std::size_t size = bodies.size();
  double* const present = present_.data();
  for (std::size_t body = 0; body < size;) {
    const auto group = next_group(step);
    kernel_->try_places(group, pairs_);
    const std::size_t first = body;
    std::fill_n(present + size, group.size(), 0);
    for (std::size_t k = 0; k < group.size() && body < size; ++k) {
      present[body] = 0;
      const double energy = energy_of_place(pairs_, k, present);
      if (energy >= allowances_[0][group[k]]) continue;
      const bool moves = accepts(body, group[k], energy);
      if (moves) {
        kernel_->move(body, group[k]);
        for (int c = 0; c < bodies.count(); ++c) bodies[c][body] = places_[c][group[k]];
      }
      present[moves ? size + k : body] = 1;
      last_fit_ = round_;
      ++body;
    }
    std::fill(present + first, present + body, 1);
  }
}

bool Reinserter::accepts(std::size_t body, std::size_t place, double pair_energy) {
  const auto negative_parts = [&](double of_pairs, double in_field) {
    return std::min(of_pairs, 0.0) + std::min(in_field - floor_, 0.0);
  };
  const double rise = negative_parts(pair_energy, place_field_[0][place]) -
                      negative_parts(attracts_ ? kernel_->energy(body) : 0, body_field_[0][body]);
  return rise <= 0 || uniform_[uniform_.count() - 1][place] < std::exp(-rise / temperature_);
}

std::span<const std::uint32_t> Reinserter::next_group(std::int64_t step) {
  while (untried_.empty()) {
    if (round_ - last_fit_ == most_rounds) {
      throw BlowUp(step,
                   fmt::format("a particle found no room in {} random places; the fluid is too "
                               "dense for reinsertion, so set dynamics.moves to local",
                               most_rounds * places_in_round));
    }
    draw_places(step);
  }
  const auto group = untried_.first(std::min(untried_.size(), TrialPairs::most_places));
  untried_ = untried_.subspan(group.size());
  return group;
}

void Reinserter::draw_places(std::int64_t step) {
  stream_.fill_uniform(step, uniform_, round_++);
  places_.kind->scatter(uniform_, places_);
  kernel_->copy_places(places_);
  field_.energies(places_, place_field_[0]);
  TORSAMP_ON_TARGET(allow_places)
  (temperature_, floor_, uniform_[uniform_.count() - 2], place_field_[0], allowances_);
  std::size_t count = 0;
  for (std::uint32_t place = 0; place < places_in_round; ++place) {
    passed_[count] = place;
    count += allowances_[0][place] > 0;
  }
  untried_ = {passed_.data(), count};
}

}  // namespace torsamp::physics
#endif
