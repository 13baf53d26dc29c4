// The loop in which a Monte Carlo run spends most of its time.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// The bodies [begin, end) that are to move, and by slot the rows of all bodies and of their
/// trials.
template <class Real>
struct Movers {
  Real* rows;
  const Real* trials;
  std::size_t begin, end;
};

template <class Potential, class Body, class V = decltype(Body().q[0].a)>
HWY_INLINE V energies(const Potential& potential, const Periods& periods, const Body& i,
                      const Body& j, const Mask<V>& exists) {
  auto r = i.from(j, periods);
  const double cutoff = potential.shape.cutoff;
  return where(exists & (dot(r, r) < cutoff * cutoff), potential(pair_of(r, i.u(), j.u())).energy);
}

/// Lanes whose sums are the energy of one body with `others`, before and after its move.
template <class V, class Potential, class Real>
HWY_INLINE std::array<V, 2> before_and_after(const Potential& potential, const Periods& periods,
                                             const Movers<Real>& movers, std::uint32_t slot,
                                             std::span<const std::uint32_t> others) {
  using Body = Row<V, Potential::dimensions>;
  constexpr std::size_t half = V::size >= 16 ? V::size / 2 : 0;
  Body here = Body::spread(movers.rows + slot * Body::stride);
  Body there = Body::spread(movers.trials + slot * Body::stride);
  V before = all<V>(0), after = before, lane = count_from<V>(0);
  std::size_t first = 0;
  for (; first + half < others.size(); first += V::size) {
    Body j = Body::read(movers.rows, &others[first]);
    before = before + energies(potential, periods, here, j, lane < others.size() - first);
    after = after + energies(potential, periods, there, j, lane < others.size() - first);
  }
  // The last few go into a wide vector twice, and meet the body in one place in each half.
  if constexpr (half > 0) {
    if (first >= others.size()) return {before, after};
    std::uint32_t twice[V::size];
    for (std::size_t k = 0; k < V::size; ++k) twice[k] = others.data()[first + k % half];
    Mask<V> lower = lane < half;
    V both = energies(potential, periods, Body::select(lower, here, there),
                      Body::read(movers.rows, twice),
                      select(lower, lane, lane - half) < others.size() - first);
    before = before + where(lower, both);
    after = after + where(half <= lane, both);
  }
  return {before, after};
}

/// Accepts or rejects each move, and copies the trials of those accepted into the rows.
///
/// A move is one long chain from its search to its verdict. So that the chains overlap, a batch of
/// searches comes first, which holds whatever the verdicts, and no branch depends on a verdict.
template <class V, class Potential, class Real>
HWY_NOINLINE void decide_moves(const Potential potential, const Periods periods, const Cells& cells,
                               const Movers<Real> movers, Moves& moves,
                               std::vector<std::uint32_t>& found) {
  constexpr std::size_t stride = Row<V, Potential::dimensions>::stride, batch = 64, enough = 1024;
  const Cells::Search search{static_cast<float>(padded_reach(potential.shape, periods)),
                             moves.farthest};
  found.resize(enough + moves.size() + max_lanes);
  std::array<std::size_t, batch + 1> starts{};
  for (std::size_t i = movers.begin; i < movers.end;) {
    std::size_t count = 0;
    for (; count < std::min(batch, movers.end - i) && starts[count] < enough; ++count) {
      starts[count + 1] =
          starts[count] + cells.near(cells.slots[i + count], search, &found[starts[count]]);
    }
    for (std::size_t k = 0; k < count; ++k, ++i) {
      const std::uint32_t slot = cells.slots[i];
      auto [before, after] = before_and_after<V>(potential, periods, movers, slot,
                                                 {&found[starts[k]], &found[starts[k + 1]]});
      const bool accepted = sum(after - before) < moves[Moves::allowance][i];  // never if NaN
      moves[Moves::energy][i] = sum(before);
      moves[Moves::accepted][i] = accepted;
      const Real* const outcomes[] = {movers.rows, movers.trials};
      std::memmove(movers.rows + slot * stride, outcomes[accepted] + slot * stride,
                   stride * sizeof(Real));
    }
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
