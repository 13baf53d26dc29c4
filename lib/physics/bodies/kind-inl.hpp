// The loops that all kinds of body share. They move the centres, and leave the rest to the kind.

#include <algorithm>
#include <cmath>

#include "physics/bodies/kind.hpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// The columns of one coordinate, or the first of three.
struct Motion {
  double *x, *v;                              // v may be null
  const double *internal, *external, *noise;  // external may be null
  std::size_t size, stride;
};

HWY_INLINE void move_on_line(const Rule rule, const Motion m, const double period) {
  for (std::size_t i = 0; i < m.size; i += Doubles::size) {
    Doubles x = load(m.x + i), f = load(m.internal + i);
    if (m.external != nullptr) f = f + load(m.external + i);
    if (m.v != nullptr) {
      Doubles before = load(m.v + i) + rule.kick * f;
      Doubles after = rule.keep * before + rule.noise * load(m.noise + i);
      x = x + rule.drift * (before + after);
      store(after, m.v + i);
    } else {
      x = x + rule.kick * f + rule.noise * load(m.noise + i);
    }
    store(wrapped(x, period), m.x + i);
  }
}

/// The one coordinate of a position that an external force acts on. It has a loop of its own so
/// that the others pay nothing.
static HWY_NOINLINE void move_in_height(const Rule rule, Motion m, const double* external,
                                        double period) {
  m.external = external;
  move_on_line(rule, m, period);
}

/// Which move each lane gets. A move that is not small is a leap or a quarter turn.
struct Choice {
  Mask<Doubles> is_shift, is_small, is_quarter, is_half;
  Doubles variety;  // uniform from 0 to 1
};

/// `Own` provides rotate() for a time step and turn() for a proposal.
template <class Own>
class KindLoops : public Kind {
  void move(const Step& step, const Columns& internal, const Columns& external,
            const Columns& noise, Bodies& bodies, Columns& velocities) const final {
    for (int first = bodies.first_moving(), c = first; c <= bodies.dimensions; ++c) {
      const bool turns = c == bodies.dimensions;
      double* v = velocities.count() > 0 ? velocities[c - first] : nullptr;
      const Motion motion{bodies[c],        v,
                          internal[c],      turns ? external[c] : nullptr,
                          noise[c - first], bodies.size(),
                          bodies.stride()};
      if (bodies.feel_height && c == bodies.last_axis()) {
        move_in_height(step.translation, motion, external[c], bodies.periods()[c]);
        continue;
      }
      turns ? Own::rotate(step.rotation, motion)
            : move_on_line(step.translation, motion, bodies.periods()[c]);
    }
    update_axes(bodies);
  }

  void propose(const MoveMix& mix, bool polar, const Bodies& bodies, const Columns& normal,
               Columns& uniform, Moves& moves) const final {
    const int shifted = bodies.dimensions - bodies.first_moving();
    const double shifts = shifted > 0 ? (1 - mix.large) / 2 : 0, quarters = 0.05;  // shares
    const Periods periods = bodies.periods();
    Doubles farthest = all<Doubles>(0), one = all<Doubles>(1);
    for (std::size_t i = 0; i < bodies.size(); i += Doubles::size) {
      Doubles lot = load(uniform[0] + i), variety = load(uniform[1] + i);
      Choice choice{lot < shifts, lot < 1 - mix.large, 1 - quarters < lot,
                    variety < (polar ? 0.5 : 0), variety};
      Doubles shift = where(choice.is_shift, one), quarter = where(choice.is_quarter, one);
      Doubles leap = one - where(choice.is_small, one) - quarter;
      store(1 - shift + leap + 2 * quarter, uniform[0] + i);

      Doubles length = mix.stride * (shift + leap), distance2 = all<Doubles>(0);
      for (int axis = 0; axis < shifted; ++axis) {
        Doubles step = length * load(normal[axis] + i);
        store(wrapped(load(bodies[axis] + i) + step, periods[axis]), moves.trial[axis] + i);
        distance2 = distance2 + step * step;
      }
      store(sqrt(distance2), moves[Moves::distance] + i);
      farthest = max(farthest, where(count_from<Doubles>(i) < bodies.size(), distance2));
      Own::turn(choice, mix.angle, normal[shifted] + i, bodies[bodies.dimensions] + i,
                moves.trial[bodies.dimensions] + i, bodies.stride());
    }
    moves.farthest = std::sqrt(largest(farthest));
    moves.trial.box = bodies.box;
    update_axes(moves.trial);
  }
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
