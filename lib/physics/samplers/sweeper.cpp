#include "physics/samplers/sweeper.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/models.hpp"

#define HWY_TARGET_INCLUDE "physics/samplers/sweeper.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// Metropolis' rule, ΔU + ΔV < -kT ln(uniform), solved for ΔU; and its verdict if ΔU is 0.
void allow(double temperature, const double* uniform, const Columns& in_field, Moves& moves) {
  for (std::size_t i = 0; i < moves.size(); i += Doubles::size) {
    Doubles rise = load(in_field[1] + i) - load(in_field[0] + i);
    Doubles allowance = -temperature * log(load(uniform + i)) - rise;
    store(allowance, moves[Moves::allowance] + i);
    store(where(0 < allowance, all<Doubles>(1)), moves[Moves::accepted] + i);
  }
}

void commit(const Moves& moves, Bodies& bodies) {
  const double* accepted = moves[Moves::accepted];
  for (int c = bodies.first_moving(); c < bodies.count(); ++c) {
    const double* trial = moves.trial[c];
    double* x = bodies[c];
    for (std::size_t i = 0, n = bodies.size(); i < n; i += Doubles::size) {
      store(select(0 < load(accepted + i), load(trial + i), load(x + i)), x + i);
    }
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {

Sweeper::Sweeper(const study::Study& study, const sampling::Field& field, const Bodies& bodies,
                 const Stream& sizes, const Stream& choices)
    : kernel_(make_kernel(study)),
      field_(field),
      temperature_(study.system.temperature),
      polar_(study.sampling.polar),
      hard_(study.system.offers == study::Offers::overlaps_and_cages),
      sizes_(sizes),
      choices_(choices),
      normal_(bodies.moving(), bodies.size()),
      uniform_(3, bodies.size()),
      in_field_(2, bodies.size()),
      moves_(bodies) {
  if (kernel_) {
    mix.stride = 0.2 * kernel_->shape().softness;
    // More would only widen the search for neighbours. Hard bodies take longer strides, since their
    // cages are as noisy as their surroundings are slow to change.
    longest_stride_ = kernel_->shape().cutoff / (hard_ ? 2 : 6);
  } else {
    mix.large = 0.5;
    longest_stride_ = study.system.box[bodies.last_axis()] / 2;
    mix.stride = longest_stride_ / 4;
  }
}

bool Sweeper::sweep(Bodies& bodies, std::int64_t step, const std::function<bool()>& keep_going) {
  sizes_.fill_normal(step, normal_);
  choices_.fill_uniform(step, uniform_);
  bodies.kind->propose(mix, polar_, bodies, normal_, uniform_, moves_);
  field_.energies(bodies, in_field_[0]);
  field_.energies(moves_.trial, in_field_[1]);
  TORSAMP_ON_TARGET(allow)(temperature_, uniform_[2], in_field_, moves_);
  if (kernel_) {
    cells_.sort(bodies, padded_reach(kernel_->shape(), bodies.periods()));
    if (!hard_) cells_.stretch(moves_.trial, moves_[Moves::distance]);
    kernel_->anchor(bodies, cells_);
    constexpr std::size_t between_questions = 4096;
    for (std::size_t first = 0; first < bodies.size(); first += between_questions) {
      if (keep_going && !keep_going()) return false;
      kernel_->decide(moves_, cells_, first, std::min(first + between_questions, bodies.size()));
    }
  }
  TORSAMP_ON_TARGET(commit)(moves_, bodies);
  return true;
}

void Sweeper::tune() {
  constexpr double wanted = 0.4;   // the share of accepted moves; efficiency is flat around it
  constexpr double enough = 1000;  // moves that give that share to a few per cent
  for (std::size_t i = 0; i < moves_.size(); ++i) {
    const auto kind = static_cast<int>(uniform_[0][i]);
    mix.tried[kind] += 1;
    mix.accepted[kind] += moves_[Moves::accepted][i];
  }
  if (std::accumulate(mix.tried.begin(), mix.tried.end(), 0.0) < enough) return;

  const auto rate = [&](int kind) { return (mix.accepted[kind] + wanted) / (mix.tried[kind] + 1); };
  mix.stride = std::min(mix.stride * std::exp(rate(MoveMix::shift) - wanted), longest_stride_);
  mix.angle = std::min(mix.angle * std::exp(rate(MoveMix::turn) - wanted), 1.0);
  mix.large = std::clamp((mix.large + 3 * rate(MoveMix::leap)) / 2, 0.1, 0.9);
  mix.tried = mix.accepted = {};
}

}  // namespace torsamp::physics
#endif
