// Hard spherocylinders. Two overlap if their axes, segments that reach l from the centre either
// way, come closer than the diameter d.

#define HWY_TARGET_INCLUDE "physics/hard/spherocylinders.cpp"
#include "physics/hard/shape-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

class HardSpherocylinders {
 public:
  static constexpr int dimensions = 3;

  static study::Model model() {
    using enum study::Parameter::Kind;
    return {.name = "hard-spherocylinders",
            .parameters = {{"length", positive, "", "of the cylinder, without its caps"},
                           {"diameter", positive, "", "of the cylinder and its caps"}}};
  }

  explicit HardSpherocylinders(const study::Study& study)
      : l_(study.system.parameters.at("length") / 2), d_(study.system.parameters.at("diameter")) {
    shape.cutoff = 2 * l_ + d_;
    shape.softness = d_;
    shape.volume = d_ * d_ * (std::sqrt(3.0) * l_ + std::sqrt(0.5) * d_);  // close-packed
    shape.outline = {.half_length = l_, .radius = d_ / 2};
  }

  /// The nearest points are s ui and r + t uj. Taking the parts across uj first keeps the gap exact
  /// for nearly parallel axes.
  template <class V>
  HWY_INLINE Gap<V, 3> gap(const Vec3<V>& r, const Vec3<V>& ui, const Vec3<V>& uj) const {
    V c = dot(ui, uj), on_j = dot(r, uj);
    Vec3<V> slant = ui - c * uj;
    V s = clamped(dot(r - on_j * uj, slant) * reciprocal(dot(slant, slant) + tiny), l_);
    V t = clamped(s * c - on_j, l_);
    s = clamped(t * c + dot(r, ui), l_);
    Vec3<V> between = r + t * uj - s * ui;
    V distance = root(dot(between, between) + tiny);
    return {distance - d_, (1 / distance) * between};
  }

  /// Whether j may come within `margin` of the disc that i sweeps.
  template <class V>
  HWY_INLINE Mask<V> may_block(const Vec3<V>& r, const Vec3<V>& uj, double margin) const {
    const double d = d_ + margin;
    V per_z = times_sign(reciprocal(abs(uj.z) + tiny), uj.z);
    V first = max(-r.z * per_z - d * abs(per_z), -l_), last = min(d * abs(per_z) - r.z * per_z, l_);
    V t = -(r.x * uj.x + r.y * uj.y) * reciprocal(uj.x * uj.x + uj.y * uj.y + tiny);
    t = min(max(t, first), last);
    Vec2<V> nearest{r.x + t * uj.x, r.y + t * uj.y};
    return (first <= last) & (dot(nearest, nearest) < (l_ + d) * (l_ + d));
  }

  /// The axis of i must stay out of K, the points within d of the axis of j. It enters either as a
  /// tangent to the side or to a cap of K, or with its tip.
  HWY_INLINE void contacts(const Vec3<Doubles>& r, const Vec3<Doubles>& uj, Contacts& found) const {
    side(r, uj, found);
    for (const double l : {l_, -l_}) cap(r + l * uj, found);
    tip(r, uj, found);
  }

  Shape shape;

 private:
  static constexpr double tiny = 1e-30;  // keeps a division finite

  // Rounding, relative to the body's length. Cases that meet overlap by this much.
  static constexpr double rounding = 1e-13;

  /// The unit vectors u in the plane with n·u >= k form an arc, if `exists`.
  struct Arc {
    HWY_INLINE Arc(const Vec3<Doubles>& n, const Doubles& k) {
      Doubles n2 = n.x * n.x + n.y * n.y, h = sqrt(max(n2 - k * k, 0)), scale = 1 / (n2 + tiny);
      exists = k * k <= n2;
      first = {scale * (k * n.x + h * n.y), scale * (k * n.y - h * n.x)};
      last = {scale * (k * n.x - h * n.y), scale * (k * n.y + h * n.x)};
    }

    Mask<Doubles> exists;
    Vec2<Doubles> first, last;
  };

  /// Two planes through the centre of i touch the cylinder of K. Each has a normal n, and holds one
  /// direction of i's axis, which touches at the point x.
  HWY_INLINE void side(const Vec3<Doubles>& r, const Vec3<Doubles>& uj, Contacts& found) const {
    const double l = l_ + rounding * shape.cutoff;
    Vec3<Doubles> p = across(r, uj);
    Vec2<Doubles> b{uj.y * p.z - uj.z * p.y, uj.z * p.x - uj.x * p.z};  // of uj × p
    Doubles h2 = dot(p, p) - d_ * d_, h = sqrt(max(h2, 0));
    for (const double sign : {1, -1}) {
      Vec2<Doubles> n{d_ * p.x + sign * h * b.x, d_ * p.y + sign * h * b.y}, u{-n.y, n.x};
      Doubles sense = -sign * dot(u, b), scale = h * d_ / sense;
      Vec2<Doubles> x{scale * u.x, scale * u.y};
      Mask<Doubles> touches = (-rounding * shape.cutoff * d_ <= h2) & (dot(x, x) <= l * l) &
                              (abs(x.x * uj.x + x.y * uj.y - dot(r, uj)) <= l);
      found.ahead(touches & (sense < 0), u);
      found.back(touches & (0 < sense), u);
    }
  }

  /// A tangent to the sphere about q touches it at the distance k from the centre of i.
  HWY_INLINE void cap(const Vec3<Doubles>& q, Contacts& found) const {
    Doubles k = sqrt(max(dot(q, q) - d_ * d_, 0));
    Arc arc(q, k);
    Mask<Doubles> touches = arc.exists & (k <= l_ + rounding * shape.cutoff);
    found.ahead(touches, arc.first);
    found.back(touches, arc.last);
  }

  /// The half space n·x >= l k that holds K and touches it nearest to a point.
  struct Bound {
    Vec3<Doubles> n;
    Doubles k, gap;
  };

  HWY_INLINE Bound bound(const Vec3<Doubles>& r, const Vec3<Doubles>& uj,
                         const Vec2<Doubles>& u) const {
    Vec3<Doubles> point{l_ * u.x, l_ * u.y, all<Doubles>(0)}, to_centre = r - point;
    Vec3<Doubles> n = to_centre - clamped(dot(to_centre, uj), l_) * uj;
    Doubles distance = sqrt(dot(n, n)), gap = distance - d_;
    return {n, (dot(n, point) + distance * gap) * (1 / l_), gap};
  }

  /// The tip's circle meets K at the roots of a quartic. But K is convex, so the tip can safely go
  /// on to the plane that bounds K nearest to it (conservative advancement). That never passes a
  /// root, and converges as Newton's method does. It starts from both ends of the arc that the
  /// plane nearest to the centre of i cuts off, and misses K if it leaves that arc.
  HWY_INLINE void tip(const Vec3<Doubles>& r, const Vec3<Doubles>& uj, Contacts& found) const {
    constexpr int most_steps = 60;  // a grazing tip halves its distance in each
    const double close = rounding * shape.cutoff;
    Bound outer = bound(r, uj, {all<Doubles>(0), all<Doubles>(0)});
    Arc whole(outer.n, outer.k);
    Vec2<Doubles> u[] = {whole.first, whole.last};
    Mask<Doubles> meets[] = {whole.exists, whole.exists};
    for (int step = 0; step < most_steps; ++step) {
      Doubles left = all<Doubles>(0);
#pragma GCC unroll 2
      for (int end = 0; end < 2; ++end) {
        Bound plane = bound(r, uj, u[end]);
        Arc arc(plane.n, plane.k);
        Vec2<Doubles> next = select(plane.gap < close, u[end], end == 0 ? arc.first : arc.last);
        Doubles progress = end == 0 ? cross(u[end], next) : cross(next, u[end]);
        Doubles beyond = outer.k - (outer.n.x * next.x + outer.n.y * next.y);
        meets[end] = meets[end] & either(plane.gap < close, arc.exists) &
                     (-touching_angle < progress) & (beyond < touching_angle * shape.cutoff);
        left = max(left, where(meets[end], plane.gap));
        u[end] = next;
      }
      if (every(left < close)) break;
    }
    found.ahead(meets[0], u[0]);
    found.back(meets[1], u[1]);
  }

  double l_, d_;
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

TORSAMP_HARD_SHAPE(hard_spherocylinders, HardSpherocylinders)
