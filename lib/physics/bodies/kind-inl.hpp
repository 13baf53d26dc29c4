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

HWY_INLINE Doubles fused(double a, const Doubles& b, const Doubles& c) {
  return {{hn::MulAdd(all<Doubles>(a).part[0], b.part[0], c.part[0])}};
}

/// A step of one coordinate of the centres. The fused multiply-adds are spelt out, since the
/// compiler's own choice, and with it every path, would change with the code around the loop.
HWY_INLINE void translate(const Rule rule, const Motion m, const double period) {
  for (std::size_t i = 0; i < m.size; i += Doubles::size) {
    Doubles x = load(m.x + i), f = load(m.internal + i);
    if (m.external != nullptr) f = f + load(m.external + i);
    if (m.v != nullptr) {
      Doubles before = fused(rule.kick, f, load(m.v + i));
      Doubles after = fused(rule.noise, load(m.noise + i), rule.keep * before);
      x = fused(rule.drift, before + after, x);
      store(after, m.v + i);
    } else {
      x = fused(rule.noise, load(m.noise + i), fused(rule.kick, f, x));
    }
    store(wrapped(x, period), m.x + i);
  }
}

/// Which move each lane gets. A move that is not small is a leap or a quarter turn.
struct Choice {
  Mask<Doubles> is_shift, is_small, is_quarter, is_half;
  Doubles variety;  // uniform from 0 to 1
};

/// `Own` provides rotate() for a time step, turn() for a proposal and orient() for scatter().
template <class Own>
class KindLoops : public Kind {
  void move(const Step& step, const Columns& internal, const Columns& external,
            const Columns& noise, Bodies& bodies, Columns& velocities) const final {
    for (int first = bodies.first_moving(), c = first; c <= bodies.dimensions; ++c) {
      const bool turns = c == bodies.dimensions;
      const bool pushed = turns || (bodies.feel_height && c == bodies.last_axis());
      double* v = velocities.count() > 0 ? velocities[c - first] : nullptr;
      const Motion motion{bodies[c],        v,
                          internal[c],      pushed ? external[c] : nullptr,
                          noise[c - first], bodies.size(),
                          bodies.stride()};
      turns ? Own::rotate(step.rotation, motion)
            : translate(step.translation, motion, bodies.periods()[c]);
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

  void scatter(const Columns& uniform, Bodies& bodies) const final {
    const int dimensions = bodies.dimensions;
    for (int axis = 0; axis < dimensions; ++axis) {
      const double edge = bodies.box[axis], lowest = bodies.box.periodic[axis] ? -edge / 2 : 0;
      for (std::size_t i = 0; i < bodies.size(); i += Doubles::size) {
        store(lowest + edge * load(uniform[axis] + i), bodies[axis] + i);
      }
    }
    for (std::size_t i = 0; i < bodies.size(); i += Doubles::size) {
      Own::orient(uniform[dimensions] + i, bodies[dimensions] + i, bodies.stride());
    }
    update_axes(bodies);
  }
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
