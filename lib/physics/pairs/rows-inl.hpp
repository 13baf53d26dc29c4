// Moves data between lanes and rows of four numbers anywhere in memory. Whole rows and a transpose
// are much faster than gather and scatter instructions, and lanes may name the same row.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

template <class V>
struct Quad {
  V a, b, c, d;
};

/// Other lanes are filled one by one.
template <class V>
constexpr bool transposes = std::is_same_v<typename V::Real, float>&& V::width >= 4;

#if HWY_TARGET != HWY_SCALAR

/// Transposes each 4 x 4 block of four vectors.
template <class Tag, class Vec>
HWY_INLINE void transpose(Tag tag, Vec& a, Vec& b, Vec& c, Vec& d) {
  const hn::Repartition<double, Tag> pairs;
  const auto ab_low = hn::BitCast(pairs, hn::InterleaveLower(tag, a, b));
  const auto cd_low = hn::BitCast(pairs, hn::InterleaveLower(tag, c, d));
  const auto ab_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, a, b));
  const auto cd_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, c, d));
  a = hn::BitCast(tag, hn::InterleaveLower(pairs, ab_low, cd_low));
  b = hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_low, cd_low));
  c = hn::BitCast(tag, hn::InterleaveLower(pairs, ab_high, cd_high));
  d = hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_high, cd_high));
}

/// The rows index[0], index[4], ... side by side.
template <std::size_t stride, class Tag>
HWY_INLINE hn::Vec<Tag> read_blocks(Tag tag, const float* rows, const std::uint32_t* index) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    return hn::Load(tag, rows + stride * *index);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, read_blocks<stride>(half, rows, index + hn::MaxLanes(half)),
                       read_blocks<stride>(half, rows, index));
  }
}

/// Turns the blocks (a b c d) and (e f g h) into (a e c g) and (b f d h), or back.
template <class Vec>
HWY_INLINE void exchange_blocks(Vec& left, Vec& right) {
  const Vec even = hn::OddEvenBlocks(hn::SwapAdjacentBlocks(right), left);
  right = hn::OddEvenBlocks(right, hn::SwapAdjacentBlocks(left));
  left = even;
}

/// The same for rows of eight, whose halves go to two vectors. Wide vectors load them whole.
template <std::size_t stride, class Tag>
HWY_INLINE void read_blocks(Tag tag, const float* rows, const std::uint32_t* index,
                            hn::Vec<Tag>& left, hn::Vec<Tag>& right) {
  if constexpr (hn::MaxLanes(Tag()) == 16) {
    const hn::Half<Tag> half;
    left = hn::Combine(tag, hn::Load(half, rows + stride * index[8]),
                       hn::Load(half, rows + stride * index[0]));
    right = hn::Combine(tag, hn::Load(half, rows + stride * index[12]),
                        hn::Load(half, rows + stride * index[4]));
    exchange_blocks(left, right);
  } else {
    left = read_blocks<stride>(tag, rows, index);
    right = read_blocks<stride>(tag, rows + 4, index);
  }
}

template <bool add, class Tag>
HWY_INLINE void write_row(Tag tag, hn::Vec<Tag> values, float* row) {
  hn::Store(add ? hn::Add(values, hn::Load(tag, row)) : values, tag, row);
}

template <std::size_t stride, bool add, class Tag>
HWY_INLINE void write_blocks(Tag tag, hn::Vec<Tag> blocks, float* rows,
                             const std::uint32_t* index) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    write_row<add>(tag, blocks, rows + stride * *index);
  } else {
    const hn::Half<Tag> half;
    write_blocks<stride, add>(half, hn::LowerHalf(half, blocks), rows, index);
    write_blocks<stride, add>(half, hn::UpperHalf(half, blocks), rows, index + hn::MaxLanes(half));
  }
}

/// The same for rows of eight, whose halves come from two vectors.
template <std::size_t stride, bool add, class Tag>
HWY_INLINE void write_blocks(Tag tag, hn::Vec<Tag> left, hn::Vec<Tag> right, float* rows,
                             const std::uint32_t* index) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    write_blocks<stride, add>(tag, left, rows, index);
    write_blocks<stride, add>(tag, right, rows + 4, index);
  } else if constexpr (hn::MaxLanes(Tag()) == 8) {
    write_row<add>(tag, hn::ConcatLowerLower(tag, right, left), rows + stride * index[0]);
    write_row<add>(tag, hn::ConcatUpperUpper(tag, right, left), rows + stride * index[4]);
  } else {
    const hn::Half<Tag> half;
    exchange_blocks(left, right);
    write_row<add>(half, hn::LowerHalf(half, left), rows + stride * index[0]);
    write_row<add>(half, hn::LowerHalf(half, right), rows + stride * index[4]);
    write_row<add>(half, hn::UpperHalf(half, left), rows + stride * index[8]);
    write_row<add>(half, hn::UpperHalf(half, right), rows + stride * index[12]);
  }
}

#endif

/// Lane k gets the four numbers at rows + stride index[k].
template <Vector V, std::size_t stride>
HWY_INLINE Quad<V> read_rows(const typename V::Real* rows, const std::uint32_t* index) {
  if constexpr (transposes<V>) {
    const typename V::Tag tag;
    Quad<V> q;
    for (int k = 0; k < V::parts; ++k, index += V::width) {
      q.a.part[k] = read_blocks<stride>(tag, rows, index);
      q.b.part[k] = read_blocks<stride>(tag, rows, index + 1);
      q.c.part[k] = read_blocks<stride>(tag, rows, index + 2);
      q.d.part[k] = read_blocks<stride>(tag, rows, index + 3);
      transpose(tag, q.a.part[k], q.b.part[k], q.c.part[k], q.d.part[k]);
    }
    return q;
  } else {
    typename V::Real lanes[4][V::size];
    for (std::size_t k = 0; k < V::size; ++k) {
      for (int c = 0; c < 4; ++c) lanes[c][k] = rows[stride * index[k] + c];
    }
    return {load<V>(lanes[0]), load<V>(lanes[1]), load<V>(lanes[2]), load<V>(lanes[3])};
  }
}

/// The same for rows of eight.
template <std::size_t stride, Vector V>
HWY_INLINE void read_rows(const typename V::Real* rows, const std::uint32_t* index, Quad<V>& p,
                          Quad<V>& q) {
  if constexpr (transposes<V>) {
    const typename V::Tag tag;
    for (int k = 0; k < V::parts; ++k, index += V::width) {
      read_blocks<stride>(tag, rows, index, p.a.part[k], q.a.part[k]);
      read_blocks<stride>(tag, rows, index + 1, p.b.part[k], q.b.part[k]);
      read_blocks<stride>(tag, rows, index + 2, p.c.part[k], q.c.part[k]);
      read_blocks<stride>(tag, rows, index + 3, p.d.part[k], q.d.part[k]);
      transpose(tag, p.a.part[k], p.b.part[k], p.c.part[k], p.d.part[k]);
      transpose(tag, q.a.part[k], q.b.part[k], q.c.part[k], q.d.part[k]);
    }
  } else {
    p = read_rows<V, stride>(rows, index);
    q = read_rows<V, stride>(rows + 4, index);
  }
}

/// The reverse of read_rows(); or adds to the rows.
template <std::size_t stride, bool add, Vector V>
HWY_INLINE void write_rows(Quad<V> q, typename V::Real* rows, const std::uint32_t* index) {
  if constexpr (transposes<V>) {
    const typename V::Tag tag;
    for (int k = 0; k < V::parts; ++k, index += V::width) {
      transpose(tag, q.a.part[k], q.b.part[k], q.c.part[k], q.d.part[k]);
      write_blocks<stride, add>(tag, q.a.part[k], rows, index);
      write_blocks<stride, add>(tag, q.b.part[k], rows, index + 1);
      write_blocks<stride, add>(tag, q.c.part[k], rows, index + 2);
      write_blocks<stride, add>(tag, q.d.part[k], rows, index + 3);
    }
  } else {
    typename V::Real lanes[4][V::size];
    store(q.a, lanes[0]), store(q.b, lanes[1]), store(q.c, lanes[2]), store(q.d, lanes[3]);
    for (std::size_t k = 0; k < V::size; ++k) {
      auto* row = rows + stride * index[k];
      for (int c = 0; c < 4; ++c) row[c] = add ? row[c] + lanes[c][k] : lanes[c][k];
    }
  }
}

template <std::size_t stride, bool add, Vector V>
HWY_INLINE void write_rows(Quad<V> p, Quad<V> q, typename V::Real* rows,
                           const std::uint32_t* index) {
  if constexpr (transposes<V>) {
    const typename V::Tag tag;
    for (int k = 0; k < V::parts; ++k, index += V::width) {
      transpose(tag, p.a.part[k], p.b.part[k], p.c.part[k], p.d.part[k]);
      transpose(tag, q.a.part[k], q.b.part[k], q.c.part[k], q.d.part[k]);
      write_blocks<stride, add>(tag, p.a.part[k], q.a.part[k], rows, index);
      write_blocks<stride, add>(tag, p.b.part[k], q.b.part[k], rows, index + 1);
      write_blocks<stride, add>(tag, p.c.part[k], q.c.part[k], rows, index + 2);
      write_blocks<stride, add>(tag, p.d.part[k], q.d.part[k], rows, index + 3);
    }
  } else {
    write_rows<stride, add>(p, rows, index);
    write_rows<stride, add>(q, rows + 4, index);
  }
}

/// One row in every lane.
template <Vector V>
HWY_INLINE Quad<V> spread_row(const typename V::Real* row) {
  const typename V::Tag tag;
  Quad<V> q;
  for (int k = 0; k < V::parts; ++k) {
    q.a.part[k] = hn::Set(tag, row[0]), q.b.part[k] = hn::Set(tag, row[1]);
    q.c.part[k] = hn::Set(tag, row[2]), q.d.part[k] = hn::Set(tag, row[3]);
  }
  return q;
}

// A float cannot hold a position in a large box. So in single precision the lanes of a position
// hold the bits of an integer, in units of 2^-32 edges, whose differences are exact and wrap round
// to the nearest image. In double precision they hold the fraction of the edge.

template <Vector V>
HWY_INLINE V encode_position(const double* x, double edge) {
  if constexpr (std::is_same_v<typename V::Real, float>) {
    const hn::ScalableTag<std::int32_t> integer;
    TORSAMP_BY_PART(
        V, hn::BitCast(typename V::Tag(), narrowed(integer, x + k * V::width, 0x1p32 / edge)));
  } else {
    return load<V>(x) * (1 / edge);
  }
}

/// a - b as a length, to the nearest image.
template <Vector V>
HWY_INLINE V separation(const V& a, const V& b, double edge) {
  if constexpr (std::is_same_v<typename V::Real, float>) {
    const hn::ScalableTag<std::int32_t> integer;
    V units;
    for (int k = 0; k < V::parts; ++k) {
      const auto whole = hn::Sub(hn::BitCast(integer, a.part[k]), hn::BitCast(integer, b.part[k]));
      units.part[k] = hn::ConvertTo(typename V::Tag(), whole);
    }
    return units * (edge * 0x1p-32);
  } else {
    return wrapped(a - b, 1) * edge;
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
