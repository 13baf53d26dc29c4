// The loop in which a dynamical run spends most of its time.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// Copies one part of every member, between two structs that hold nothing but lanes.
template <template <class> class Struct, class From, class To>
HWY_INLINE void copy_part(const Struct<From>& from, int from_part, Struct<To>& to, int to_part) {
  for (std::size_t m = 0; m < sizeof from / sizeof(From); ++m) {
    reinterpret_cast<To*>(&to)[m].part[to_part] =
        reinterpret_cast<const From*>(&from)[m].part[from_part];
  }
}

/// Evaluates the potential for `ways` encounters with their instructions interleaved.
template <int ways, class Potential, class V, int dimensions>
HWY_INLINE void evaluate(const Potential& potential, Encounter<V, dimensions>* encounters) {
  decltype(Encounter<Lanes<typename V::Real, ways>, dimensions>::pair) pair;
  for (int k = 0; k < ways; ++k) copy_part(encounters[k].pair, 0, pair, k);
  auto result = potential(pair);
  for (int k = 0; k < ways; ++k) copy_part(result, k, encounters[k].result, 0);
}

/// Above `core`, a pair's energy U becomes core (1 + ln(U / core)). Its force then hardly grows, so
/// a long step cannot turn a hard collision into a harder one. Returns the number of such pairs.
template <class V, int dimensions>
HWY_NOINLINE double soften(Encounter<V, dimensions>& encounter, double core) {
  V energy = encounter.result.energy, one = all<V>(1);
  Mask<V> above = encounter.counts & (core < energy) & (energy < HUGE_VAL);
  V ratio = select(above, energy / core, one);
  encounter.result.energy = select(above, core * (1 + log(ratio)), energy);
  encounter.scale_forces(1 / ratio);
  return sum(where(above, one));
}

/// Adds every listed pair's interaction to the sums of both its bodies.
///
/// From a pair's rows to its sums is a chain of some 250 cycles, more than a processor looks ahead.
/// So a batch of vectors goes through three short loops, whose turns do overlap. The potential and
/// the periods are copies, so that the compiler knows that no store changes them.
template <class V, class Potential, class Real>
HWY_NOINLINE void add_pairs(const Potential potential, const Periods periods, const PairList& list,
                            const Real* rows, Real* sums, const double core, PairTotals& totals) {
  using Body = Row<V, Potential::dimensions>;
  constexpr int batch = PairList::longest_run;
  constexpr int ways = transposes<V> && Potential::dimensions == 3 ? 2 : 1;  // 2D gains nothing
  const double cutoff2 = potential.shape.cutoff * potential.shape.cutoff;
  const std::uint32_t *owners = list.owners.data(), *partners = list.partners().data();
  const std::int32_t* lengths = list.lengths.data();
  Encounter<V, Potential::dimensions> encounters[batch + ways];
  decltype(Body().u()) axes[batch];  // of each group's owners, at its first encounter

  for (std::size_t first = 0, end = list.owners.size(); first < end;) {
    std::size_t past = first;
    int count = 0;
    for (; past < end && count + lengths[past] <= batch; past += V::size) {
      Body i = Body::template read<1>(rows, owners + past);
      axes[count] = i.u();
      V left = load<V>(lengths + past);
      for (const int stop = count + lengths[past]; count < stop; ++count, left = left - 1) {
        Body j = Body::template read<1>(rows, partners + count * V::size);
        hwy::Prefetch(partners + count * V::size + PairList::read_ahead);
        auto r = i.from(j, periods);
        encounters[count].set(r, i.u(), j.u());
        encounters[count].counts = (0 < left) & (dot(r, r) < cutoff2);
      }
    }

    for (int k = count; k % ways != 0; ++k) encounters[k].pair = encounters[0].pair;
    for (int k = 0; k < count; k += ways) evaluate<ways>(potential, encounters + k);

    for (int k = 0; core < HUGE_VAL && k < count; ++k) {
      V energy = where(encounters[k].counts, encounters[k].result.energy);
      if (HWY_UNLIKELY(!every(energy <= core))) totals.softened += soften(encounters[k], core);
    }

    if (HWY_UNLIKELY(totals.virial.has_value())) {
      V part = all<V>(0);
      for (int k = 0; k < count; ++k)
        part = part + where(encounters[k].counts, encounters[k].virial());
      *totals.virial += sum(part);
    }

    for (int k = 0; first < past; first += V::size) {
      Body own;
      for (auto& q : own.q) q.a = q.b = q.c = q.d = all<V>(0);
      const auto& axis = axes[k];
      for (const int stop = k + lengths[first]; k < stop; ++k, partners += V::size) {
        encounters[k].share(axis, own).template write<true, 1>(sums, partners);
      }
      own.template write<true, 1>(sums, owners + first);
    }
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
