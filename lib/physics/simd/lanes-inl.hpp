// Highway vectors that mix with plain numbers, so that a kernel reads like its formula.
// Kernels do not declare local lanes const: GCC 12 would then keep them in memory.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// K hardware vectors of T. With K > 1 every operation is issued K times in a row, which gives the
/// processor independent work while a long chain of results is under way.
template <class T, int K = 1>
struct Lanes {
  using Real = T;
  using Tag = hn::ScalableTag<T>;
  static constexpr int parts = K;
  static constexpr std::size_t width = hn::MaxLanes(Tag()), size = K * width;

  hn::Vec<Tag> part[K];
};

template <class T, int K>
struct Flags {
  hn::Mask<hn::ScalableTag<T>> part[K];
};

using Doubles = Lanes<double>;

// The body of a function that returns a Type whose part k is the expression.
#define TORSAMP_BY_PART(Type, ...)                                   \
  {                                                                  \
    Type result;                                                     \
    for (int k = 0; k < V::parts; ++k) result.part[k] = __VA_ARGS__; \
    return result;                                                   \
  }

template <class V>
concept Vector = requires {
  V::parts;
};

template <Vector V>
using Mask = Flags<typename V::Real, V::parts>;

template <Vector V>
HWY_INLINE V all(double x) TORSAMP_BY_PART(V, hn::Set(typename V::Tag(), x));

/// first, first + 1, ...
template <Vector V>
HWY_INLINE V count_from(double first)
    TORSAMP_BY_PART(V, hn::Iota(typename V::Tag(), first + k * V::width));

#define TORSAMP_BINARY(Type, name, op)                                                          \
  template <Vector V>                                                                           \
  HWY_INLINE Type name(const V& a, const V& b) TORSAMP_BY_PART(Type, op(a.part[k], b.part[k])); \
  template <Vector V>                                                                           \
  HWY_INLINE Type name(const V& a, double b) {                                                  \
    return name(a, all<V>(b));                                                                  \
  }                                                                                             \
  template <Vector V>                                                                           \
  HWY_INLINE Type name(double a, const V& b) {                                                  \
    return name(all<V>(a), b);                                                                  \
  }

TORSAMP_BINARY(V, operator+, hn::Add)
TORSAMP_BINARY(V, operator-, hn::Sub)
TORSAMP_BINARY(V, operator*, hn::Mul)
TORSAMP_BINARY(V, operator/, hn::Div)
TORSAMP_BINARY(V, min, hn::Min)
TORSAMP_BINARY(V, max, hn::Max)
TORSAMP_BINARY(Mask<V>, operator<, hn::Lt)
TORSAMP_BINARY(Mask<V>, operator<=, hn::Le)

#define TORSAMP_UNARY(name, op) \
  template <Vector V>           \
  HWY_INLINE V name(const V& a) TORSAMP_BY_PART(V, op(a.part[k]));

TORSAMP_UNARY(operator-, hn::Neg)
TORSAMP_UNARY(abs, hn::Abs)
TORSAMP_UNARY(sqrt, hn::Sqrt)
TORSAMP_UNARY(round, hn::Round)

template <class T, int K, class V = Lanes<T, K>>
HWY_INLINE Mask<V> operator&(const Flags<T, K>& a, const Flags<T, K>& b)
    TORSAMP_BY_PART(Mask<V>, hn::And(a.part[k], b.part[k]));

template <class T, int K>
HWY_INLINE bool every(const Flags<T, K>& mask) {
  bool result = true;
  for (int k = 0; k < K; ++k) result &= hn::AllTrue(hn::ScalableTag<T>(), mask.part[k]);
  return result;
}

template <Vector V>
HWY_INLINE V select(const Mask<V>& mask, const V& yes, const V& no)
    TORSAMP_BY_PART(V, hn::IfThenElse(mask.part[k], yes.part[k], no.part[k]));

/// a where the mask holds and 0 elsewhere, even if a is not finite there.
template <Vector V>
HWY_INLINE V where(const Mask<V>& mask, const V& a)
    TORSAMP_BY_PART(V, hn::IfThenElseZero(mask.part[k], a.part[k]));

/// a times the sign of b.
template <Vector V>
HWY_INLINE V times_sign(const V& a, const V& b)
    TORSAMP_BY_PART(V, hn::Xor(a.part[k], hn::And(b.part[k], hn::SignBit(typename V::Tag()))));

template <class T>
HWY_INLINE T sum(const Lanes<T>& a) {
  return hn::GetLane(hn::SumOfLanes(hn::ScalableTag<T>(), a.part[0]));
}

template <class T>
HWY_INLINE T largest(const Lanes<T>& a) {
  return hn::GetLane(hn::MaxOfLanes(hn::ScalableTag<T>(), a.part[0]));
}

/// One vector of a 32-bit type from as many doubles, each times `scale`.
template <class Tag>
HWY_INLINE hn::Vec<Tag> narrowed(Tag tag, const double* from, double scale = 1) {
  const Doubles::Tag wide;
  const hn::Rebind<hn::TFromD<Tag>, Doubles::Tag> half;
  const auto low = hn::DemoteTo(half, hn::Mul(hn::LoadU(wide, from), hn::Set(wide, scale)));
#if HWY_TARGET == HWY_SCALAR
  (void)tag;
  return low;
#else
  const auto high = hn::Mul(hn::LoadU(wide, from + Doubles::width), hn::Set(wide, scale));
  return hn::Combine(tag, hn::DemoteTo(half, high), low);
#endif
}

/// Loads and stores convert between the type in memory and that of the lanes.
template <Vector V = Doubles, class From>
HWY_INLINE V load(const From* from) {
  using Real = typename V::Real;
  const typename V::Tag tag;
  const hn::Rebind<From, typename V::Tag> source;
  if constexpr (std::is_same_v<From, Real>) {
    TORSAMP_BY_PART(V, hn::LoadU(source, from + k * V::width));
  } else if constexpr (sizeof(From) == sizeof(Real)) {
    TORSAMP_BY_PART(V, hn::ConvertTo(tag, hn::LoadU(source, from + k * V::width)));
  } else {
    TORSAMP_BY_PART(V, hn::PromoteTo(tag, hn::LoadU(source, from + k * V::width)));
  }
}

template <Vector V>
requires std::is_same_v<typename V::Real, float> HWY_INLINE V load(const double* from)
TORSAMP_BY_PART(V, narrowed(typename V::Tag(), from + k * V::width));

template <Vector V, class To>
HWY_INLINE void store(const V& a, To* to) {
  for (int k = 0; k < V::parts; ++k, to += V::width) {
    if constexpr (std::is_same_v<To, typename V::Real>) {
      hn::StoreU(a.part[k], typename V::Tag(), to);
    } else {
      const hn::ScalableTag<To> wide;
#if HWY_TARGET == HWY_SCALAR
      hn::StoreU(hn::PromoteTo(wide, a.part[k]), wide, to);
#else
      const hn::Half<typename V::Tag> half;
      hn::StoreU(hn::PromoteTo(wide, hn::LowerHalf(half, a.part[k])), wide, to);
      hn::StoreU(hn::PromoteTo(wide, hn::UpperHalf(half, a.part[k])), wide, to + V::width / 2);
#endif
    }
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
