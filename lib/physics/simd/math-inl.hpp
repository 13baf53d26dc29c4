// Functions of lanes, good to a few units in the last place, and vectors in space made of lanes.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

template <Vector V>
HWY_INLINE V log(const V& a) TORSAMP_BY_PART(V, hn::Log(typename V::Tag(), a.part[k]));

template <Vector V>
HWY_INLINE V exp(const V& a) TORSAMP_BY_PART(V, hn::Exp(typename V::Tag(), a.part[k]));

// Division and square roots are slow on 512 bits, where an estimate and one Newton step win.
template <Vector V>
constexpr bool refines_estimates = std::is_same_v<typename V::Real, float>&& V::width >= 16;

template <Vector V>
HWY_INLINE V reciprocal(const V& a) {
  if constexpr (refines_estimates<V>) {
    V y;
    for (int k = 0; k < V::parts; ++k) y.part[k] = hn::ApproximateReciprocal(a.part[k]);
    return y + y * (1 - a * y);
  } else {
    return 1 / a;
  }
}

template <Vector V>
HWY_INLINE V inverse_sqrt(const V& a) {
  if constexpr (refines_estimates<V>) {
    V y;
    for (int k = 0; k < V::parts; ++k) y.part[k] = hn::ApproximateReciprocalSqrt(a.part[k]);
    return y + 0.5 * y * (1 - a * y * y);
  } else {
    return 1 / sqrt(a);
  }
}

/// The square root of a positive number.
template <Vector V>
HWY_INLINE V root(const V& a) {
  return refines_estimates<V> ? a * inverse_sqrt(a) : sqrt(a);
}

/// x^p for x > 0, with exact shortcuts for the common exponents.
class Power {
 public:
  explicit Power(double p) : p_(p), whole_(p == 0 || p == 1 || p == 2 || p == 3 ? int(p) : -1) {}

  template <Vector V>
  HWY_INLINE V operator()(const V& x) const {
    if (HWY_LIKELY(whole_ == 1)) return x;
    if (whole_ == 0) return all<V>(1);
    if (whole_ == 2) return x * x;
    if (whole_ == 3) return x * x * x;
    return general(x, p_);
  }

 private:
  template <Vector V>
  static HWY_NOINLINE V general(V x, double p) {
    return exp(p * log(x));
  }

  double p_;
  int whole_;
};

template <class V>
struct Vec2 {
  V x, y;
};

template <class V>
struct Vec3 {
  V x, y, z;
};

#define TORSAMP_BY_COMPONENT(op)                                       \
  template <class V>                                                   \
  HWY_INLINE Vec3<V> operator op(const Vec3<V>& a, const Vec3<V>& b) { \
    return {a.x op b.x, a.y op b.y, a.z op b.z};                       \
  }
TORSAMP_BY_COMPONENT(+)
TORSAMP_BY_COMPONENT(-)

template <class V>
HWY_INLINE Vec2<V> operator-(const Vec2<V>& a, const Vec2<V>& b) {
  return {a.x - b.x, a.y - b.y};
}

template <class Factor, class V>
HWY_INLINE Vec3<V> operator*(const Factor& factor, const Vec3<V>& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}

template <class V>
HWY_INLINE V dot(const Vec3<V>& a, const Vec3<V>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class V>
HWY_INLINE V dot(const Vec2<V>& a, const Vec2<V>& b) {
  return a.x * b.x + a.y * b.y;
}

template <class V>
HWY_INLINE V cross(const Vec2<V>& a, const Vec2<V>& b) {
  return a.x * b.y - a.y * b.x;
}

template <class V>
HWY_INLINE Vec3<V> select(const Mask<V>& mask, const Vec3<V>& yes, const Vec3<V>& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}

template <class V>
HWY_INLINE Vec2<V> select(const Mask<V>& mask, const Vec2<V>& yes, const Vec2<V>& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y)};
}

template <class V>
HWY_INLINE Vec3<V> normalised(const Vec3<V>& a) {
  return inverse_sqrt(dot(a, a)) * a;
}

/// The part of a that is perpendicular to the unit vector u.
template <class V>
HWY_INLINE Vec3<V> across(const Vec3<V>& a, const Vec3<V>& u) {
  return a - dot(a, u) * u;
}

/// Components lie `stride` apart.
HWY_INLINE Vec3<Doubles> load3(const double* from, std::size_t stride) {
  return {load(from), load(from + stride), load(from + 2 * stride)};
}

HWY_INLINE void store3(const Vec3<Doubles>& a, double* to, std::size_t stride) {
  store(a.x, to);
  store(a.y, to + stride);
  store(a.z, to + 2 * stride);
}

/// The image of x that is nearest to 0.
template <Vector V>
HWY_INLINE V wrapped(const V& x, double period) {
  return x - period * round(x * (1 / period));
}

/// The Taylor series of cos x (n = 0) or sin x / x (n = 1), from its term in x^n to that in x^last.
template <int n, int last, Vector V>
HWY_INLINE V taylor_series(const V& x2, double coefficient = 1) {
  if constexpr (n + 2 > last) {
    return all<V>(coefficient);
  } else {
    return coefficient + x2 * taylor_series<n + 2, last>(x2, -coefficient / ((n + 1) * (n + 2)));
  }
}

/// (cos φ, sin φ) for |φ| <= π. Going by the half angle saves all sorting into quadrants.
template <Vector V>
HWY_INLINE Vec2<V> direction(const V& phi) {
  constexpr int last = sizeof(typename V::Real) == 4 ? 12 : 22;
  V x = 0.5 * phi, x2 = x * x;
  V c = taylor_series<0, last>(x2), s = x * taylor_series<1, last>(x2);
  return {c * c - s * s, (c + c) * s};
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
