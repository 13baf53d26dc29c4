// The loops in which Monte Carlo by reinsertion spends most of its time. Bodies jump across the
// box, which would outdate any cells at once, so a place is held against all of them.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

template <class Potential, class Real>
class InsertionLoops final : public InsertionKernel {
  static constexpr int dimensions = Potential::dimensions;
  using V = Lanes<Real>;
  using Body = Row<V, dimensions>;
  static constexpr std::size_t stride = Body::stride, most_places = TrialPairs::most_places;

 public:
  explicit InsertionLoops(const study::Study& study) : potential_(study) {}

  void copy_bodies(const Bodies& bodies) override {
    periods_ = bodies.periods();
    size_ = bodies.size();
    const std::size_t slots = bodies.stride() + most_places + max_lanes;  // with the idle lanes'
    rows_.resize(slots * stride);
    for (auto& column : positions_) column.resize(slots);
    owners_.resize(most_places * slots);
    copy(bodies, rows_);
    for (std::size_t body = 0; body < size_; ++body) put(body, &rows_[body * stride]);
  }

  void copy_places(const Bodies& places) override {
    places_.resize(places.stride() * stride);
    copy(places, places_);
  }

  void try_places(std::span<const std::uint32_t> group, TrialPairs& pairs) override {
    for (std::size_t k = 0; k < group.size(); ++k) put(size_ + k, &places_[group[k] * stride]);
    search(group.size(), pairs);
    evaluate(pairs.starts[group.size()], pairs);
  }

  double energy(std::size_t body) override {
    put(size_, &rows_[body * stride]);
    search(1, own_);
    evaluate(own_.starts[1], own_);
    double total = 0;
    for (std::size_t k = 0; k < own_.starts[1]; ++k) {
      if (own_.partners[k] != body) total += own_.energies[k];
    }
    return total;
  }

  void move(std::size_t body, std::size_t place) override { put(body, &places_[place * stride]); }

 private:
  void copy(const Bodies& from, Aligned<Real>& rows) const {
    std::uint32_t in_order[V::size];
    std::iota(in_order, in_order + V::size, 0);
    for (std::size_t i = 0; i < from.size(); i += V::size) {
      Body::of(from[0] + i, from.stride(), periods_)
          .template write<false>(&rows[i * stride], in_order);
    }
  }

  /// Positions may hold the bits of integers, so they are copied as bytes.
  HWY_INLINE void put(std::size_t slot, const Real* row) {
    for (int axis = 0; axis < dimensions; ++axis) {
      std::memcpy(&positions_[axis][slot], row + axis, sizeof(Real));
    }
    std::memmove(&rows_[slot * stride], row, stride * sizeof(Real));
  }

  /// Lists the partners of the `count` slots that follow the bodies.
  HWY_NOINLINE void search(std::size_t count, TrialPairs& pairs) {
    pairs.partners.resize(owners_.size());
    const Periods periods = periods_;
    const double reach = padded_reach(potential_.shape, periods);
    const std::size_t size = size_;
    const Real* columns[dimensions];
    for (int axis = 0; axis < dimensions; ++axis) columns[axis] = positions_[axis].data();
    std::uint32_t *const first = pairs.partners.data(), *const owners = owners_.data(),
                         *end = first;
    for (std::size_t k = 0; k < count; ++k) {
      Quad<V> row = spread_row<V>(&rows_[(size + k) * stride]);
      V centre[] = {row.a, row.b, row.c};
      const auto near = [&](std::size_t j) HWY_ATTR {
        V distance2 = all<V>(0);
        for (int axis = 0; axis < dimensions; ++axis) {
          V d = separation(load<V>(columns[axis] + j), centre[axis], periods[axis]);
          distance2 = distance2 + d * d;
        }
        return bits_of(distance2 < reach * reach);
      };
      const std::uint32_t slot = size + k;
      std::uint32_t *owner = owners + (end - first), j = 0;
      for (; j + V::size <= slot; j += V::size) end = append_set_bits(near(j), j, end);
      end = append_set_bits(near(j) & ((1U << (slot - j)) - 1), j, end);
      do {
        owner = std::fill_n(owner, max_lanes, slot);
      } while (owner < owners + (end - first));
      pairs.starts[k + 1] = end - first;
    }
  }

  HWY_NOINLINE void evaluate(std::size_t count, TrialPairs& pairs) const {
    constexpr double vast = 1e30;
    pairs.energies.resize(owners_.size());
    const Potential potential = potential_;
    const Periods periods = periods_;
    const Real* rows = rows_.data();
    const std::uint32_t *owners = owners_.data(), *partners = pairs.partners.data();
    double* out = pairs.energies.data();
    for (std::size_t k = 0; k < count; k += V::size) {
      V energy = energies(potential, periods, Body::read(rows, owners + k),
                          Body::read(rows, partners + k), all<V>(0) < 1);
      store(select(energy < vast, energy, all<V>(vast)), out + k);
    }
  }

  Potential potential_;
  Periods periods_{};
  std::size_t size_ = 0;
  Aligned<Real> rows_;                               // of the bodies, and then of a group of places
  std::array<Aligned<Real>, dimensions> positions_;  // of those rows, a column for each axis
  Aligned<Real> places_;
  std::vector<std::uint32_t> owners_;  // the slot of each listed pair's place
  TrialPairs own_;
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
