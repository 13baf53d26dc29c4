// Overlap tests, and the Monte Carlo moves that they decide. A test runs in single precision, and
// is repeated in double precision whenever its rounding could matter.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

HWY_INLINE Vec3<Lanes<float, 2>> side_by_side(const Vec3<Floats>& a, const Vec3<Floats>& b) {
  return {{{a.x.part[0], b.x.part[0]}}, {{a.y.part[0], b.y.part[0]}}, {{a.z.part[0], b.z.part[0]}}};
}

template <class Form>
class OverlapLoops : public HardKernel {
 public:
  explicit OverlapLoops(const study::Study& study) : form_(study) {
    form_.shape.length = form_.shape.cutoff;
  }

  const Shape& shape() const final { return form_.shape; }

  void anchor(const Bodies& bodies, const Cells& cells) final {
    // Only a new box can bring overlaps about, and they last until a sweep meets none.
    const bool is_new = !vouched_ && periods_ != bodies.periods();
    may_overlap_ = std::exchange(met_overlap_, false) || is_new;
    bodies_ = &bodies;
    periods_ = bodies.periods();
    const double longest = std::ranges::max(periods_);
    least_gap_ = 1e-14 * (shape().cutoff + longest);
    doubt_ = 1e-5 * shape().cutoff + 1e-8 * longest;
    by_body_.encode(bodies, 0, bodies.size());
    by_slot_.sort(by_body_, cells, bodies.size());
    near_groups_.resize(bodies.size() + cells.starts.size());  // shafts may share a group
  }

  void vouch() final { vouched_ = true; }

  [[gnu::flatten]] std::optional<std::size_t> overlapping(const Cells& cells) final {
    const Near window(cells, reach());
    const Gauge gauge{form_, periods_, doubt_};
    for (std::size_t i = 0; i < bodies_->size(); ++i) {
      const std::size_t own = cells.slots[i] / Floats::size;  // earlier groups test this one
      if (!is_clear(gauge, window, *bodies_, i, by_body_.lane(i), nullptr, own)) return i;
    }
    return std::nullopt;
  }

  void decide(Moves& moves, const Cells& cells, std::size_t begin, std::size_t end) final {
    trials_.encode(moves.trial, begin, end);
    const Near window(cells, reach() + moves.farthest);  // a body that has moved keeps its cell
    std::fill(moves[Moves::energy] + begin, moves[Moves::energy] + end, 0);
    may_overlap_ ? decide_moves<true>(window, moves, cells, begin, end)
                 : decide_moves<false>(window, moves, cells, begin, end);
  }

 protected:
  static constexpr int dimensions = Form::dimensions;
  using Body = Group<dimensions>;
  using Near = Window<dimensions>;

  double reach() const { return padded_reach(shape(), periods_); }

  /// Appends, from `count` on, the numbers of the other bodies for which `test(r, ui, uj)` holds.
  /// Returns the new count.
  template <class Test>
  HWY_INLINE std::size_t find(const Near& window, const float* lane, const Test& test,
                              std::vector<float>& numbers, std::size_t count) const {
    const Periods periods = periods_;
    Body i = Body::spread(lane);
    const auto visit = [&](std::size_t group) HWY_ATTR {
      if (HWY_UNLIKELY(numbers.size() < count + 2 * max_lanes))
        numbers.resize(2 * count + 2 * max_lanes);
      Body j = by_slot_.group(group);
      count += append_numbers(test(i.to(j, periods), i.u(), j.u()) & i.differs_from(j),
                              j.part[Body::number], &numbers[count]);
    };
    window.around(lane, visit);
    return count;
  }

  Form form_;
  const Bodies* bodies_ = nullptr;
  Periods periods_{};
  double doubt_ = 0;  // a generous bound on the error of a gap in floats
  Sites<dimensions> by_body_, by_slot_;

 private:
  template <bool may_overlap>
  [[gnu::flatten]] HWY_NOINLINE void decide_moves(const Near window, Moves& moves,
                                                  const Cells& cells, std::size_t begin,
                                                  std::size_t end) {
    const Gauge gauge{form_, periods_, doubt_};
    const double* allowance = moves[Moves::allowance];
    double* accepted = moves[Moves::accepted];
    for (std::size_t i = begin; i < end; ++i) {
      const float *trial = trials_.lane(i), *now = by_body_.lane(i);
      bool goes = is_clear(gauge, window, moves.trial, i, trial, &moves);
      if (may_overlap && !is_clear(gauge, window, *bodies_, i, now, &moves)) {
        met_overlap_ = true;
        moves[Moves::energy][i] = HUGE_VAL;
        goes = goes || depth(window, trial) < depth(window, now);
      }
      goes &= 0 < allowance[i];
      accepted[i] = goes;
      by_slot_.move(cells.slots[i], Body::spread(trial), goes);
    }
  }

  /// Copies of what a test reads, which the compiler can keep in registers.
  struct Gauge {
    Form form;
    Periods periods;
    double doubt;
  };

  /// Lanes whose least is the body's narrowest gap to the groups from `first_group` on.
  HWY_INLINE Floats gaps(const Gauge& gauge, const Near& window, const float* lane,
                         std::size_t first_group = 0) {
    Body i = Body::spread(lane);
    Floats least = all<Floats>(HUGE_VAL);
    if constexpr (dimensions == 2) {
      window.around(lane, [&](std::size_t group) HWY_ATTR {
        if (group < first_group) return;
        Body j = by_slot_.group(group);
        Floats width = gauge.form.gap(i.to(j, gauge.periods), i.u(), j.u()).width;
        least = select(i.differs_from(j), min(least, width), least);
      });
    } else {
      // In space there are many groups, and a test is a long chain. So only those with a body in
      // reach are tested, two side by side, up to the first overlap that is beyond doubt.
      const double reach = gauge.form.shape.cutoff + 2 * doubt_;
      std::uint32_t* near = near_groups_.data();
      std::size_t count = 0;
      window.around(lane, [&](std::uint32_t group) HWY_ATTR {
        auto r = i.to(by_slot_.group(group), gauge.periods);
        near[count] = group;
        count += (group >= first_group) & !every(reach * reach < dot(r, r));
      });
      for (std::size_t n = 0; n < count && every(-gauge.doubt < least); n += 2) {
        Body j = by_slot_.group(near[n]), k = by_slot_.group(near[std::min(n + 1, count - 1)]);
        auto gap = gauge.form.gap(side_by_side(i.to(j, gauge.periods), i.to(k, gauge.periods)),
                                  side_by_side(i.u(), i.u()), side_by_side(j.u(), k.u()));
        least = select(i.differs_from(j), min(least, Floats{gap.width.part[0]}), least);
        least = select(i.differs_from(k), min(least, Floats{gap.width.part[1]}), least);
      }
    }
    return least;
  }

  /// Whether body i of `from`, which is in that lane, is clear of the others. Within a sweep,
  /// `moves` tells where the bodies before i have gone.
  HWY_INLINE bool is_clear(const Gauge& gauge, const Near& window, const Bodies& from,
                           std::size_t i, const float* lane, const Moves* moves,
                           std::size_t first_group = 0) {
    Floats least = gaps(gauge, window, lane, first_group);
    if (HWY_LIKELY(every(gauge.doubt < abs(least)))) return every(0 < least);
    return is_exactly_clear(window, from, i, lane, moves);
  }

  HWY_NOINLINE bool is_exactly_clear(const Near window, const Bodies& from, std::size_t i,
                                     const float* lane, const Moves* moves) {
    const auto is_close = [&](const auto& r, const auto& ui, const auto& uj)
                              HWY_ATTR { return form_.gap(r, ui, uj).width <= 2 * doubt_; };
    const auto axis = [](const Bodies& bodies, std::size_t body) HWY_ATTR {
      return vector_of<dimensions>(
          [&](int k) HWY_ATTR { return all<Doubles>(bodies[Bodies::u + k][body]); });
    };
    for (std::size_t count = find(window, lane, is_close, close_, 0); count-- > 0;) {
      const auto j = static_cast<std::size_t>(close_[count]);
      const bool has_moved = moves != nullptr && j < i && (*moves)[Moves::accepted][j] > 0;
      const Bodies& now = has_moved ? moves->trial : *bodies_;
      auto r = vector_of<dimensions>([&](int k) HWY_ATTR {
        return wrapped(all<Doubles>(now[k][j] - from[k][i]), periods_[k]);
      });
      if (!every(least_gap_ < form_.gap(r, axis(from, i), axis(now, j)).width)) return false;
    }
    return true;
  }

  /// How deep a body is in the others, in all.
  HWY_NOINLINE float depth(const Near window, const float* lane) {
    return sum(max(doubt_ - gaps({form_, periods_, HUGE_VAL}, window, lane), 0));
  }

  double least_gap_ = 0;  // some fifty times the rounding error of a gap in doubles
  bool vouched_ = false, may_overlap_ = true, met_overlap_ = false;
  Sites<dimensions> trials_;  // by body
  std::vector<std::uint32_t> near_groups_;
  std::vector<float> close_;
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
