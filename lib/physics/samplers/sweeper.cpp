#include "physics/samplers/sweeper.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/models.hpp"
#include "physics/samplers/samplers.hpp"

#define HWY_TARGET_INCLUDE "physics/samplers/sweeper.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// Every proposal is as likely as its reverse. `uniform` has three columns: the first chooses the
/// kind of move and is replaced by it, the second varies the move, and the third decides it.
void propose(const MoveMix& mix, bool polar, const Bodies& bodies, const Columns& normal,
             Columns& uniform, Moves& moves) {
  constexpr double pi = std::numbers::pi;
  const int dimensions = bodies.dimensions, shifted = bodies.ideal ? 0 : dimensions;
  const double shifts = bodies.ideal ? 0 : (1 - mix.large) / 2, quarters = 0.05;
  const std::size_t stride = bodies.stride();
  Doubles farthest = all<Doubles>(0);
  for (std::size_t i = 0; i < bodies.size(); i += Doubles::size) {
    Doubles choice = load(uniform[0] + i), variety = load(uniform[1] + i), one = all<Doubles>(1);
    auto is_shift = choice < shifts, is_small = choice < 1 - mix.large;
    auto is_quarter = 1 - quarters < choice, is_half = variety < (polar ? 0.5 : 0);
    Doubles leap = one - where(is_small, one) - where(is_quarter, one);
    store(1 - where(is_shift, one) + leap + 2 * where(is_quarter, one), uniform[0] + i);

    Doubles length = mix.stride * (where(is_shift, one) + leap), distance2 = all<Doubles>(0);
    for (int axis = 0; axis < shifted; ++axis) {
      Doubles step = length * load(normal[axis] + i);
      store(wrapped(load(bodies[axis] + i) + step, bodies.box[axis]), moves.trial[axis] + i);
      distance2 = distance2 + step * step;
    }
    store(sqrt(distance2), moves[Moves::distance] + i);
    farthest = max(farthest, where(count_from<Doubles>(i) < bodies.size(), distance2));

    if (dimensions == 2) {
      // Leaps of 36 to 144 degrees reverse cos 2φ and cos 4φ on average, which beats forgetting
      // them.
      Doubles r = load(normal[shifted] + i), small = where(shifts <= choice, mix.angle * r);
      Doubles quarter = select(is_half, pi * one, pi / 2 * one);
      Doubles large = select(is_quarter, quarter, pi * (0.2 + 0.6 * variety));
      Doubles turn = select(is_small, small, times_sign(large, r));
      store(wrapped(load(bodies[Bodies::phi] + i) + turn, 2 * pi), moves.trial[Bodies::phi] + i);
    } else {
      auto u = load3(bodies[Bodies::u] + i, stride), r = load3(normal[shifted] + i, stride);
      auto small = select(is_shift, u, u + mix.angle * r);
      auto quarter = select(is_half, -1 * u, across(r, u));
      store3(normalised(select(is_small, small, select(is_quarter, quarter, r))),
             moves.trial[Bodies::u] + i, stride);
    }
  }
  moves.farthest = std::sqrt(largest(farthest));
}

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
  for (int c = bodies.ideal ? bodies.dimensions : 0; c < bodies.count(); ++c) {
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
      sizes_(sizes),
      choices_(choices),
      normal_(moving_coordinates(bodies), bodies.size()),
      uniform_(3, bodies.size()),
      in_field_(2, bodies.size()),
      moves_(bodies) {
  if (kernel_) {
    mix.stride = 0.2 * kernel_->shape().softness;
  } else {
    mix.large = 0.5;
  }
}

bool Sweeper::sweep(Bodies& bodies, std::int64_t step, const std::function<bool()>& keep_going) {
  sizes_.fill_normal(step, normal_);
  choices_.fill_uniform(step, uniform_);
  moves_.trial.box = bodies.box;
  TORSAMP_ON_TARGET(propose)(mix, polar_, bodies, normal_, uniform_, moves_);
  moves_.trial.follow_phi();
  field_.energies(bodies, in_field_[0]);
  field_.energies(moves_.trial, in_field_[1]);
  TORSAMP_ON_TARGET(allow)(temperature_, uniform_[2], in_field_, moves_);
  if (kernel_) {
    cells_.sort(bodies, padded_reach(kernel_->shape(), bodies.box));
    cells_.stretch(moves_.trial, moves_[Moves::distance]);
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
  for (std::size_t i = 0; i < moves_.size(); ++i) {
    const auto kind = static_cast<int>(uniform_[0][i]);
    mix.tried[kind] += 1;
    mix.accepted[kind] += moves_[Moves::accepted][i];
  }
  if (std::accumulate(mix.tried.begin(), mix.tried.end(), 0.0) < 1000) return;

  constexpr double wanted = 0.4;
  const auto rate = [&](int kind) { return (mix.accepted[kind] + wanted) / (mix.tried[kind] + 1); };
  if (kernel_) {
    // Longer strides would only widen the search for neighbours.
    const double longest = kernel_->shape().cutoff / 6;
    mix.stride = std::min(mix.stride * std::exp(rate(MoveMix::shift) - wanted), longest);
  }
  mix.angle = std::min(mix.angle * std::exp(rate(MoveMix::turn) - wanted), 1.0);
  mix.large = std::clamp((mix.large + 3 * rate(MoveMix::leap)) / 2, 0.1, 0.9);
  mix.tried = mix.accepted = {};
}

}  // namespace torsamp::physics
#endif
