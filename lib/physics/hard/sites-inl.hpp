// Hard bodies in single precision, in the order of their slots and a vector to a group. An overlap
// test costs little more than a distance. So a body is tested against whole groups, with no search
// for its neighbours and no gathering. Bodies that are far away, or come twice, do no harm.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

using Floats = Lanes<float>;

/// The vector whose component k is `component(k)`.
template <int dimensions, class Component>
HWY_INLINE auto vector_of(const Component& component) {
  using V = decltype(component(0));
  if constexpr (dimensions == 2) {
    return Vec2<V>{component(0), component(1)};
  } else {
    return Vec3<V>{component(0), component(1), component(2)};
  }
}

/// A body in each lane: its position as rows-inl.hpp encodes it, its axis, and its number.
template <int dimensions>
struct Group {
  static constexpr int axis = dimensions, number = 2 * dimensions, parts = number + 1;
  static constexpr std::size_t floats = parts * Floats::size;

  Floats part[parts];

  static HWY_INLINE Group read(const float* from) {
    Group group;
    for (int k = 0; k < parts; ++k) group.part[k] = load<Floats>(from + k * Floats::size);
    return group;
  }

  /// One lane in all of them.
  static HWY_INLINE Group spread(const float* lane) {
    Group group;
    for (int k = 0; k < parts; ++k)
      group.part[k] = {hn::Set(Floats::Tag(), lane[k * Floats::size])};
    return group;
  }

  HWY_INLINE Vec<Floats, dimensions> u() const {
    return vector_of<dimensions>([&](int k) HWY_ATTR { return part[axis + k]; });
  }

  /// The vector to the other's nearest image.
  HWY_INLINE Vec<Floats, dimensions> to(const Group& other, const Periods& periods) const {
    return vector_of<dimensions>(
        [&](int k) HWY_ATTR { return separation(other.part[k], part[k], periods[k]); });
  }

  /// The lanes in which the two hold different bodies. An idle lane's number is NaN.
  HWY_INLINE Mask<Floats> differs_from(const Group& other) const {
    return 0 < abs(part[number] - other.part[number]);
  }
};

/// Groups, with the place of each lane among them.
template <int dimensions>
class Sites {
  using Own = Group<dimensions>;

 public:
  const float* lane(std::size_t k) const { return &values_[place(k)]; }
  HWY_INLINE Own group(std::size_t g) const { return Own::read(&values_[g * Own::floats]); }

  /// Takes the bodies [begin, end) in their own order.
  void encode(const Bodies& bodies, std::size_t begin, std::size_t end) {
    values_.resize(bodies.stride() * Own::parts);
    const Periods periods = bodies.periods();
    for (std::size_t i = begin; i < end; i += Floats::size) {
      float* to = &values_[i * Own::parts];
      for (int k = 0; k < dimensions; ++k) {
        store(encode_position<Floats>(bodies[k] + i, periods[k]), to + k * Floats::size);
        store(load<Floats>(bodies[Bodies::u + k] + i), to + (Own::axis + k) * Floats::size);
      }
      store(count_from<Floats>(i), to + Own::number * Floats::size);
    }
  }

  /// Takes the bodies of other sites in the order of their slots.
  void sort(const Sites& bodies, const Cells& cells, std::size_t size) {
    values_.resize(bodies.values_.size());
    float* to = values_.data();
    store(all<Floats>(NAN),
          to + place((size - 1) / Floats::size * Floats::size) + Own::number * Floats::size);
    for (std::size_t i = 0; i < size; ++i) {
      const float* from = bodies.lane(i);
      const std::size_t slot = place(cells.slots[i]);
      for (std::size_t k = 0; k < Own::floats; k += Floats::size) to[slot + k] = from[k];
    }
  }

  /// Puts the body in its slot if `moves`. Whole vectors are stored either way, so that nothing
  /// branches and later loads need not wait for the cache.
  HWY_INLINE void move(std::size_t slot, const Own& body, bool moves) {
    float* to = &values_[slot / Floats::size * Own::floats];
    Floats numbers = load<Floats>(to + Own::number * Floats::size);
    Mask<Floats> own = abs(numbers - body.part[Own::number]) < all<Floats>(static_cast<int>(moves));
    for (int k = 0; k < Own::number; ++k, to += Floats::size) {
      store(select(own, body.part[k], load<Floats>(to)), to);
    }
  }

 private:
  static std::size_t place(std::size_t k) {
    return k / Floats::size * Own::floats + k % Floats::size;
  }

  Aligned<float> values_;
};

/// Finds the groups that hold every body whose cell is within a range of a point.
template <int dimensions>
class Window {
 public:
  Window(const Cells& cells, double range) : starts_(cells.starts.data()) {
    for (int k = 0; k < dimensions; ++k) {
      offsets_[k] = cells.axes[k] * Floats::size;
      counts_[k] = cells.counts[k];
      half_[k] = static_cast<std::int64_t>(std::min(range * cells.per_length[k], 0x1p31)) + 4;
    }
  }

  /// Calls `visit(group)` for each of them.
  template <class Visit>
  HWY_INLINE void around(const float* lane, const Visit& visit) const {
    const Stretch along = stretch(lane, 0), across = stretch(lane, 1);
    const Stretch deep = dimensions == 3 ? stretch(lane, 2) : Stretch{0, 1};
    const std::int64_t past = along.first + along.length;
    const bool wraps = past > counts_[0];
    for (std::int64_t c = deep.first; c < deep.first + deep.length; ++c) {
      for (std::int64_t b = across.first; b < across.first + across.length; ++b) {
        const std::uint32_t* starts =
            starts_ + (inside(c, 2) * counts_[1] + inside(b, 1)) * counts_[0];
        const std::uint32_t lowest = starts[0] / lanes, highest = groups_below(starts[counts_[0]]);
        std::uint32_t group = starts[along.first] / lanes;
        const std::uint32_t end = groups_below(starts[wraps ? past - counts_[0] : past]);
        const std::uint32_t count = end + (wraps ? highest - lowest : 0) - group;
        for (std::uint32_t k = std::min(count, highest - lowest); k > 0; --k, ++group) {
          group = group == highest ? lowest : group;
          visit(group);
        }
      }
    }
  }

 private:
  static constexpr std::uint32_t lanes = Floats::size;

  /// `length` cells from `first` on, which may pass the last one and go on from 0.
  struct Stretch {
    std::int64_t first, length;
  };

  HWY_INLINE Stretch stretch(const float* lane, int k) const {
    const std::int64_t centre = std::bit_cast<std::uint32_t>(lane[offsets_[k]]), count = counts_[k];
    const std::int64_t first = (centre - half_[k]) * count >> 32;
    const std::int64_t last = (centre + half_[k]) * count >> 32;
    return {count == 1 ? 0 : first < 0 ? first + count : first, std::min(last - first + 1, count)};
  }

  std::int64_t inside(std::int64_t cell, int k) const {
    return cell < counts_[k] ? cell : cell - counts_[k];
  }
  static std::uint32_t groups_below(std::uint32_t slot) { return (slot + lanes - 1) / lanes; }

  const std::uint32_t* starts_;
  std::array<std::int64_t, 3> offsets_{}, counts_{1, 1, 1}, half_{};
};

/// Writes the numbers in the chosen lanes, and some junk after them. Returns how many there are.
HWY_INLINE std::size_t append_numbers(const Mask<Floats>& chosen, const Floats& numbers,
                                      float* to) {
  const Floats::Tag tag;
#if HWY_MAX_BYTES > 32  // which has an instruction for it
  hn::StoreU(hn::Compress(numbers.part[0], chosen.part[0]), tag, to);
#else
  float lanes[Floats::size];
  store(numbers, lanes);
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, chosen.part[0], bytes);
  for (unsigned bits = bytes[0]; bits != 0; bits &= bits - 1) *to++ = lanes[std::countr_zero(bits)];
#endif
  return hn::CountTrue(tag, chosen.part[0]);
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
