// What a potential is given and gives back, and how that becomes sums for two bodies.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// Bodies i and j in the plane.
template <class V>
struct Pair2 {
  Vec2<V> r;  // from the centre of j to that of i
  Vec2<V> ui, uj;
};

template <class V>
struct Interaction2 {
  V energy;       // infinite where the bodies overlap
  Vec2<V> force;  // on i
  V torque;       // on i; that on j follows from the balance of angular momentum
};

/// Uniaxial bodies i and j in space. With n the unit vector from j to i,
/// a = n·ui, b = n·uj and c = ui·uj.
template <class V>
struct Pair3 {
  V r, a, b, c;
};

template <class V>
struct Interaction3 {
  V energy;              // infinite where the bodies overlap
  V d_r, d_a, d_b, d_c;  // its partial derivatives
};

template <class V>
HWY_INLINE V infinite_where(const Mask<V>& overlap, const V& energy) {
  return select(overlap, all<V>(HUGE_VAL), energy);
}

/// A body's row, or the sums for one, in lanes. In the plane they are (x, y, ux, uy) and
/// (fx, fy, torque, energy); in space (x, y, z, -), (ux, uy, uz, -) and (f, energy), (-∂U/∂u, -).
template <class V, int dimensions>
struct Row {
  using Real = typename V::Real;
  static constexpr int quads = dimensions - 1;
  static constexpr std::size_t stride = 4 * quads;

  Quad<V> q[quads];

  /// `scale` is 1 if the slots have been multiplied by the stride already.
  template <std::size_t scale = stride>
  static HWY_INLINE Row read(const Real* rows, const std::uint32_t* slots) {
    Row row;
    if constexpr (dimensions == 2) {
      row.q[0] = read_rows<V, scale>(rows, slots);
    } else {
      read_rows<scale>(rows, slots, row.q[0], row.q[1]);
    }
    return row;
  }

  static HWY_INLINE Row spread(const Real* one_row) {
    Row row;
    for (int k = 0; k < quads; ++k) row.q[k] = spread_row<V>(one_row + 4 * k);
    return row;
  }

  static HWY_INLINE Row select(const Mask<V>& mask, const Row& yes, const Row& no) {
    using HWY_NAMESPACE::select;
    Row row;
    for (int k = 0; k < quads; ++k) {
      const Quad<V>&y = yes.q[k], &n = no.q[k];
      row.q[k] = {select(mask, y.a, n.a), select(mask, y.b, n.b), select(mask, y.c, n.c),
                  select(mask, y.d, n.d)};
    }
    return row;
  }

  static HWY_INLINE Row of(const double* bodies, std::size_t column, const Periods& periods) {
    V x = encode_position<V>(bodies, periods[0]),
      y = encode_position<V>(bodies + column, periods[1]);
    const double* u = bodies + Bodies::u * column;
    if constexpr (dimensions == 2) {
      return {{{x, y, load<V>(u), load<V>(u + column)}}};
    } else {
      V z = encode_position<V>(bodies + 2 * column, periods[2]), uz = load<V>(u + 2 * column);
      return {{{x, y, z, z}, {load<V>(u), load<V>(u + column), uz, uz}}};
    }
  }

  template <bool add, std::size_t scale = stride>
  HWY_INLINE void write(Real* rows, const std::uint32_t* slots) const {
    if constexpr (dimensions == 2) {
      write_rows<scale, add>(q[0], rows, slots);
    } else {
      write_rows<scale, add>(q[0], q[1], rows, slots);
    }
  }

  HWY_INLINE auto u() const {
    if constexpr (dimensions == 2) {
      return Vec2<V>{q[0].c, q[0].d};
    } else {
      return Vec3<V>{q[1].a, q[1].b, q[1].c};
    }
  }

  /// The vector to this body from the other.
  HWY_INLINE auto from(const Row& other, const Periods& periods) const {
    V x = separation(q[0].a, other.q[0].a, periods[0]);
    V y = separation(q[0].b, other.q[0].b, periods[1]);
    if constexpr (dimensions == 2) {
      return Vec2<V>{x, y};
    } else {
      return Vec3<V>{x, y, separation(q[0].c, other.q[0].c, periods[2])};
    }
  }
};

template <class V>
HWY_INLINE Pair2<V> pair_of(const Vec2<V>& r, const Vec2<V>& ui, const Vec2<V>& uj) {
  return {r, ui, uj};
}

template <class V>
HWY_INLINE Pair3<V> pair_of(const Vec3<V>& r, const Vec3<V>& ui, const Vec3<V>& uj) {
  V r2 = dot(r, r), per_r = inverse_sqrt(r2);
  return {r2 * per_r, dot(r, ui) * per_r, dot(r, uj) * per_r, dot(ui, uj)};
}

/// A vector of pairs on its way through the loop.
template <class V, int dimensions>
struct Encounter;

template <class V>
struct Encounter<V, 2> {
  Pair2<V> pair;
  Mask<V> counts;
  Interaction2<V> result;

  HWY_INLINE void set(const Vec2<V>& r, const Vec2<V>& ui, const Vec2<V>& uj) {
    pair = {r, ui, uj};
  }

  HWY_INLINE V virial() const { return dot(pair.r, result.force); }

  HWY_INLINE void scale_forces(const V& factor) {
    auto& [energy, force, torque] = result;
    result = {energy, {factor * force.x, factor * force.y}, factor * torque};
  }

  /// Adds the result to the sums of i in the lanes that count, and returns the share of j.
  HWY_INLINE Row<V, 2> share(const Vec2<V>& /*ui*/, Row<V, 2>& sums) const {
    Vec2<V> f{where(counts, result.force.x), where(counts, result.force.y)};
    V torque = where(counts, result.torque), energy = where(counts, result.energy);
    Quad<V>& own = sums.q[0];
    own = {own.a + f.x, own.b + f.y, own.c + torque, own.d + energy};
    return {{{-f.x, -f.y, cross(f, pair.r) - torque, energy}}};
  }
};

template <class V>
struct Encounter<V, 3> {
  Pair3<V> pair;
  Mask<V> counts;
  Interaction3<V> result;
  Vec3<V> r, uj;
  V per_r;

  HWY_INLINE void set(const Vec3<V>& to_i, const Vec3<V>& ui, const Vec3<V>& other) {
    r = to_i, uj = other;
    per_r = inverse_sqrt(dot(to_i, to_i));
    pair = pair_of(to_i, ui, other);
  }

  HWY_INLINE V virial() const { return -pair.r * result.d_r; }

  HWY_INLINE void scale_forces(const V& factor) {
    auto& [energy, d_r, d_a, d_b, d_c] = result;
    result = {energy, factor * d_r, factor * d_a, factor * d_b, factor * d_c};
  }

  // ∂a/∂r = (ui - a n) / r and ∂a/∂ui = n, and likewise for b.
  HWY_INLINE Row<V, 3> share(const Vec3<V>& ui, Row<V, 3>& sums) const {
    V a = where(counts, result.d_a * per_r), b = where(counts, result.d_b * per_r);
    V radial = where(counts, (result.d_r - pair.a * a - pair.b * b) * per_r);
    V c = where(counts, -result.d_c), energy = where(counts, result.energy);
    Vec3<V> f = radial * r + a * ui + b * uj, g = c * ui - b * r;  // on j
    Quad<V>&force = sums.q[0], &turn = sums.q[1];
    force = {force.a - f.x, force.b - f.y, force.c - f.z, force.d + energy};
    Vec3<V> own = sums.u() + c * uj - a * r;
    turn.a = own.x, turn.b = own.y, turn.c = own.z;
    return {{{f.x, f.y, f.z, energy}, {g.x, g.y, g.z, g.z}}};
  }
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
