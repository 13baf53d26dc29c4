// Rectangles that repel with U = ε (σ / g)^12, where g is the least distance between their edges.

#define HWY_TARGET_INCLUDE "physics/potentials/rectangles.cpp"
#include "physics/pairs/potential-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

class Rectangles {
 public:
  static constexpr int dimensions = 2;

  static study::Model model() {
    using enum study::Parameter::Kind;
    return {.name = "rectangles",
            .dimensions = dimensions,
            .parameters = {{"length", positive, "", "edge along the body's axis"},
                           {"width", positive, "", "edge across it"},
                           {"sigma", positive, "1", "gap at which the energy is epsilon"},
                           {"epsilon", positive, "1", "strength of the repulsion"}}};
  }

  explicit Rectangles(const study::Study& study) {
    const auto& keys = study.system.parameters;
    const double length = keys.at("length"), width = keys.at("width"), sigma = keys.at("sigma");
    const double diagonal = std::hypot(length, width);
    half_length_ = length / 2;
    half_width_ = width / 2;
    sigma2_ = sigma * sigma;
    epsilon_ = keys.at("epsilon");
    shape.cutoff = 2 * std::max(length, width) + 3 * sigma;
    // Beyond a gap of 4σ the energy is under 6e-8 ε, which single precision would lose anyway.
    range_ = study.dynamics.precision == study::Precision::mixed ? 4 * sigma : shape.cutoff;
    const double tightest = sigma * std::pow(epsilon_ / (100 * study.system.temperature), 1.0 / 12);
    shape.length = diagonal + sigma;
    shape.softness = sigma;
    shape.volume = (length + tightest) * (width + tightest);
    shape.inertia = diagonal * diagonal / 12;
    shape.attracts = false;
    shape.reach = diagonal + range_;
    shape.lever = diagonal / 2;
    shape.outline = {.half_length = half_length_, .half_width = half_width_};
  }

  template <class V>
  HWY_INLINE Interaction2<V> operator()(const Pair2<V>& pair) const {
    // The nearest point of one body is a corner. For congruent bodies that corner lies on the side
    // of its centre that faces the other, which leaves one end of each diagonal to try.
    Frames<V> f = frames(pair);
    V along_i = half_length_ * f.j_from_i.x, across_i = half_width_ * f.j_from_i.y;
    V along_j = half_length_ * f.i_from_j.x, across_j = half_width_ * f.i_from_j.y;
    Corner<V> of_i = nearer(corner(f.i_from_j, f.first, along_i + across_i),
                            corner(f.i_from_j, f.second, along_i - across_i));
    Corner<V> of_j = nearer(corner(f.j_from_i, mirrored(f.second), along_j + across_j),
                            corner(f.j_from_i, mirrored(f.first), along_j - across_j));
    Mask<V> is_of_i = of_i.gap2 < of_j.gap2;
    auto [at, gap2] = nearer(of_i, of_j);

    V per_gap2 = reciprocal(gap2), x2 = sigma2_ * per_gap2, x6 = x2 * x2 * x2;
    V energy = where(gap2 < range_ * range_, epsilon_ * x6 * x6);
    V strength = select(is_of_i, all<V>(12), all<V>(-12)) * per_gap2 * energy;
    Vec2<V> local = at - Vec2<V>{min(max(at.x, -half_length_), half_length_),
                                 min(max(at.y, -half_width_), half_width_)};
    Vec2<V> u = select(is_of_i, pair.uj, pair.ui);
    Vec2<V> gap{local.x * u.x - local.y * u.y, local.x * u.y + local.y * u.x};
    V moment = cross(at, local) - where(is_of_i, cross(pair.r, gap));  // about i
    return {infinite_where(separation(f) <= 0, energy),
            {strength * gap.x, strength * gap.y},
            strength * moment};
  }

  /// A cheap lower bound on how much the gap must close before the bodies interact.
  template <class V>
  HWY_INLINE V clearance(const Pair2<V>& pair) const {
    return separation(frames(pair)) - range_;
  }

  Shape shape;

 private:
  /// Each body as the other sees it, along and across its own axis.
  template <class V>
  struct Frames {
    Vec2<V> i_from_j, j_from_i;  // the centres
    Vec2<V> first, second;       // half diagonals of i, seen from j; those of j are their mirrors
  };

  /// A corner of one body in the frame of the other, and its squared distance from that body.
  template <class V>
  struct Corner {
    Vec2<V> at;
    V gap2;
  };

  template <class V>
  HWY_INLINE Frames<V> frames(const Pair2<V>& pair) const {
    const auto& [r, ui, uj] = pair;
    V c = dot(ui, uj), s = cross(uj, ui);
    Vec2<V> along{half_length_ * c, half_length_ * s};
    return {{dot(r, uj), cross(uj, r)},
            {-dot(r, ui), cross(r, ui)},
            {along.x - half_width_ * s, along.y + half_width_ * c},
            {along.x + half_width_ * s, along.y - half_width_ * c}};
  }

  template <class V>
  static HWY_INLINE Vec2<V> mirrored(const Vec2<V>& a) {
    return {a.x, -a.y};
  }

  template <class V>
  HWY_INLINE Corner<V> corner(const Vec2<V>& centre, const Vec2<V>& diagonal, const V& side) const {
    Vec2<V> at{centre.x + times_sign(diagonal.x, side), centre.y + times_sign(diagonal.y, side)};
    Vec2<V> gap{max(abs(at.x) - half_length_, 0), max(abs(at.y) - half_width_, 0)};
    return {at, dot(gap, gap)};
  }

  template <class V>
  static HWY_INLINE Corner<V> nearer(const Corner<V>& a, const Corner<V>& b) {
    return {select(a.gap2 < b.gap2, a.at, b.at), min(a.gap2, b.gap2)};
  }

  /// The widest gap along any of the four edges' normals. Unlike the distances of the corners, it
  /// is negative when the bodies cross.
  template <class V>
  HWY_INLINE V separation(const Frames<V>& f) const {
    V along = max(abs(f.i_from_j.x), abs(f.j_from_i.x)) - max(abs(f.first.x), abs(f.second.x));
    V across = max(abs(f.i_from_j.y), abs(f.j_from_i.y)) - max(abs(f.first.y), abs(f.second.y));
    return max(along - half_length_, across - half_width_);
  }

  double half_length_, half_width_, sigma2_, epsilon_;
  double range_;  // the widest gap that counts
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

TORSAMP_POTENTIAL(rectangles, Rectangles)
