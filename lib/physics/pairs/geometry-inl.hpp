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
  V energy;  // infinite where the bodies overlap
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

  static HWY_INLINE Row read(const Real* rows, const std::uint32_t* slots) {
    Row row;
    for (int k = 0; k < quads; ++k) row.q[k] = read_rows<V, stride>(rows + 4 * k, slots);
    return row;
  }

  static HWY_INLINE Row spread(const Real* one_row) {
    Row row;
    for (int k = 0; k < quads; ++k) row.q[k] = spread_row<V>(one_row + 4 * k);
    return row;
  }

  static HWY_INLINE Row of(const double* bodies, std::size_t column, const Box& box) {
    const V x = encode_position<V>(bodies, box[0]), y = encode_position<V>(bodies + column, box[1]);
    const double* u = bodies + Bodies::u * column;
    if constexpr (dimensions == 2) {
      return {{{x, y, load<V>(u), load<V>(u + column)}}};
    } else {
      const V z = encode_position<V>(bodies + 2 * column, box[2]), uz = load<V>(u + 2 * column);
      return {{{x, y, z, z}, {load<V>(u), load<V>(u + column), uz, uz}}};
    }
  }

  template <bool add>
  HWY_INLINE void write(Real* rows, const std::uint32_t* slots) const {
    for (int k = 0; k < quads; ++k) write_rows<stride, add>(q[k], rows + 4 * k, slots);
  }

  HWY_INLINE auto u() const {
    if constexpr (dimensions == 2) {
      return Vec2<V>{q[0].c, q[0].d};
    } else {
      return Vec3<V>{q[1].a, q[1].b, q[1].c};
    }
  }

  /// The vector to this body from the other.
  HWY_INLINE auto from(const Row& other, const Box& box) const {
    const V x = separation(q[0].a, other.q[0].a, box[0]);
    const V y = separation(q[0].b, other.q[0].b, box[1]);
    if constexpr (dimensions == 2) {
      return Vec2<V>{x, y};
    } else {
      return Vec3<V>{x, y, separation(q[0].c, other.q[0].c, box[2])};
    }
  }
};

template <class V>
HWY_INLINE Pair2<V> pair_of(const Vec2<V>& r, const Vec2<V>& ui, const Vec2<V>& uj) {
  return {r, ui, uj};
}

template <class V>
HWY_INLINE Pair3<V> pair_of(const Vec3<V>& r, const Vec3<V>& ui, const Vec3<V>& uj) {
  const V r2 = dot(r, r), per_r = inverse_sqrt(r2);
  return {r2 * per_r, dot(r, ui) * per_r, dot(r, uj) * per_r, dot(ui, uj)};
}

/// Adds the interaction to the sums of i in the lanes that count, and returns the share of j.
template <class Potential, class V>
HWY_INLINE Row<V, 2> interact(const Potential& potential, const Mask<V>& counts, const Vec2<V>& r,
                              const Vec2<V>& ui, const Vec2<V>& uj, Row<V, 2>& sums) {
  const Interaction2<V> it = potential(pair_of(r, ui, uj));
  const Vec2<V> f{where(counts, it.force.x), where(counts, it.force.y)};
  const V torque = where(counts, it.torque), energy = where(counts, it.energy);
  Quad<V>& own = sums.q[0];
  own = {own.a + f.x, own.b + f.y, own.c + torque, own.d + energy};
  return {{{-f.x, -f.y, cross(f, r) - torque, energy}}};
}

template <class Potential, class V>
HWY_INLINE Row<V, 3> interact(const Potential& potential, const Mask<V>& counts, const Vec3<V>& r,
                              const Vec3<V>& ui, const Vec3<V>& uj, Row<V, 3>& sums) {
  const Pair3<V> pair = pair_of(r, ui, uj);
  const Interaction3<V> it = potential(pair);
  // ∂a/∂r = (ui - a n) / r and ∂a/∂ui = n, and likewise for b.
  const V per_r = inverse_sqrt(dot(r, r));
  const V a = where(counts, it.d_a * per_r), b = where(counts, it.d_b * per_r);
  const V radial = where(counts, (it.d_r - pair.a * a - pair.b * b) * per_r);
  const V c = where(counts, -it.d_c), energy = where(counts, it.energy);
  const Vec3<V> f = radial * r + a * ui + b * uj, g = c * ui - b * r;  // on j
  Quad<V>&force = sums.q[0], &turn = sums.q[1];
  force = {force.a - f.x, force.b - f.y, force.c - f.z, force.d + energy};
  const Vec3<V> own = Vec3<V>{turn.a, turn.b, turn.c} + c * uj - a * r;
  turn = {own.x, own.y, own.z, own.z};
  return {{{f.x, f.y, f.z, energy}, {g.x, g.y, g.z, g.z}}};
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
