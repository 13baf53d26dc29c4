// The loops that every potential is compiled into. docs/adding-a-potential.md says how to write
// one.

// clang-format off
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <memory>
#include <numeric>

#include "physics/models.hpp"
#include "physics/simd/kernel-inl.hpp"
#include <hwy/cache_control.h>
#include "physics/simd/set_bits-inl.hpp"
#include "physics/pairs/rows-inl.hpp"
#include "physics/pairs/geometry-inl.hpp"
#include "physics/pairs/pair_loop-inl.hpp"
#include "physics/pairs/move_loop-inl.hpp"
#include "physics/pairs/insertion_loop-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

template <class Potential, class Real>
class PairLoops final : public ForceKernel {
  static constexpr int dimensions = Potential::dimensions;
  using V = Lanes<Real>;
  using Body = Row<V, dimensions>;
  static constexpr std::size_t stride = Body::stride;

 public:
  explicit PairLoops(const study::Study& study)
      : potential_(study), core_(study.dynamics.soft_core * study.system.temperature) {}

  const Shape& shape() const override { return potential_.shape; }
  PairList::Layout list_layout() const override { return {V::size, stride}; }

  bool keep_only(Part part) override {
    if constexpr (requires { potential_.keep_only(part); }) {
      potential_.keep_only(part);
      if (part == Part::far) core_ = HUGE_VAL;
      return true;
    }
    return false;
  }

  void anchor(const Bodies& bodies, const Cells& cells) override {
    periods_ = bodies.periods();
    rows_.resize((bodies.size() + max_lanes) * stride);  // idle lanes name slots past the last
    anchors_.resize(bodies.stride() * stride);
    for (std::size_t i = 0; i < bodies.size(); i += V::size) {
      Body body = Body::of(bodies[0] + i, bodies.stride(), periods_);
      body.template write<false>(rows_.data(), &cells.slots[i]);
      std::memcpy(&anchors_[i * stride], &body, sizeof body);
    }
  }

  double follow(const Bodies& bodies, const Cells& cells) override {
    const Periods periods = periods_;
    const double lever = shape().lever;
    const std::size_t size = bodies.size(), column = bodies.stride();
    const double* coordinates = bodies[0];
    const std::uint32_t* slots = cells.slots.data();
    const Body* anchors = reinterpret_cast<const Body*>(anchors_.data());
    Real* rows = rows_.data();
    V farthest = all<V>(0), left = size - count_from<V>(0);
    for (std::size_t i = 0; i < size; i += V::size, left = left - V::size) {
      Body body = Body::of(coordinates + i, column, periods);
      const Body& then = *anchors++;
      body.template write<false>(rows, slots + i);
      auto shift = body.from(then, periods);
      V distance = sqrt(dot(shift, shift));
      if (has_clearance && lever > 0) {
        auto turn = body.u() - then.u();
        distance = distance + lever * sqrt(dot(turn, turn));
      }
      farthest = max(farthest, where(0 < left, distance));
    }
    return largest(farthest);
  }

  std::size_t prune(std::uint32_t slot, std::uint32_t* others, std::size_t count,
                    double skin) const override {
    if constexpr (has_clearance) {
      if (shape().reach == 0) return count;
      Body i = Body::spread(&rows_[slot * stride]);
      std::size_t kept = 0;
      // The verdicts are gathered in a word first, so that no branch comes between their vectors.
      constexpr std::size_t word = 64;
      for (std::size_t first = 0; first < count; first += word) {
        const std::size_t size = std::min(word, count - first);
        std::uint64_t far = 0;
        for (std::size_t k = 0; k < size; k += V::size) {
          Body j = Body::read(rows_.data(), others + first + k);
          V clearance = potential_.clearance(pair_of(i.from(j, periods_), i.u(), j.u()));
          far |= std::uint64_t{bits_of(skin < clearance)} << k;
        }
        const std::uint64_t exist = ~std::uint64_t{0} >> (word - size);
        for (std::uint64_t near = exist & ~far; near != 0; near &= near - 1) {
          others[kept++] = others[first + std::countr_zero(near)];
        }
      }
      return kept;
    }
    return count;
  }

  bool forces(const PairList& list, const Cells& cells, double limit, Columns& out,
              PairTotals& totals) override {
    sums_.assign(rows_.size(), 0);
    add_pairs<V>(potential_, periods_, list, rows_.data(), sums_.data(), core_, totals);

    const std::size_t size = out.size(), column = out.stride();
    const std::uint32_t* slots = cells.slots.data();
    const Real* rows = sums_.data();
    double* to = out[0];
    Mask<V> sound = all<V>(0) < 1;
    for (std::size_t i = 0; i < size; i += V::size, to += V::size) {
      Body sums = Body::read(rows, slots + i);
      const Quad<V>& q = sums.q[0];
      store(q.a, to), store(q.b, to + column), store(q.c, to + 2 * column);
      V force2 = q.a * q.a + q.b * q.b;
      if constexpr (dimensions == 3) {
        Vec3<V> turn = sums.u();
        store(turn.x, to + 3 * column), store(turn.y, to + 4 * column);
        store(turn.z, to + 5 * column);
        force2 = force2 + q.c * q.c;
      }
      store(0.5 * q.d, to + coordinates_in(dimensions) * column);
      sound = sound & (force2 < limit * limit) & (q.d < HUGE_VAL);
    }
    return every(sound);
  }

  void decide(Moves& moves, const Cells& cells, std::size_t begin, std::size_t end) override {
    const Bodies& trial = moves.trial;
    trials_.resize(rows_.size());
    for (std::size_t i = begin; i < end; i += V::size) {
      Body::of(trial[0] + i, trial.stride(), periods_)
          .template write<false>(trials_.data(), &cells.slots[i]);
    }
    decide_moves<V>(potential_, periods_, cells,
                    Movers<Real>{rows_.data(), trials_.data(), begin, end}, moves, others_);
  }

 private:
  static constexpr bool has_clearance = requires(Potential p, Body b) {
    p.clearance(pair_of(b.u(), b.u(), b.u()));
  };

  Potential potential_;
  double core_;
  Periods periods_{};
  Aligned<Real> rows_, trials_, sums_;  // by slot
  Aligned<Real> anchors_;               // a Body for each vector of bodies
  std::vector<std::uint32_t> others_;
};

/// The loops in the study's precision.
template <class Kernel, template <class, class> class Loops, class Potential>
std::unique_ptr<Kernel> make_loops(const study::Study& study) {
  if (study.dynamics.precision == study::Precision::mixed) {
    return std::unique_ptr<Kernel>(new Loops<Potential, float>(study));
  }
  return std::unique_ptr<Kernel>(new Loops<Potential, double>(study));
}

template <class Potential>
CompiledModel smooth_model() {
  return {Potential::model(), make_loops<PairKernel, PairLoops, Potential>,
          make_loops<InsertionKernel, InsertionLoops, Potential>};
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

/// Defines the function `name` that models.cpp lists. Comes last in a potential's file.
#define TORSAMP_POTENTIAL(name, Type)                               \
  namespace torsamp::physics::HWY_NAMESPACE {                       \
  CompiledModel name##_here() { return smooth_model<Type>(); }      \
  }                                                                 \
  TORSAMP_IN_LAST_PASS(namespace torsamp::physics {                   \
    CompiledModel name() { return TORSAMP_ON_TARGET(name##_here)(); \
  }                                                                 \
  })

#undef TORSAMP_IN_LAST_PASS
#if HWY_ONCE
#define TORSAMP_IN_LAST_PASS(...) __VA_ARGS__
#else
#define TORSAMP_IN_LAST_PASS(...)
#endif
