// Hard rectangles, with the half edges a along the axis and b across it.

#define HWY_TARGET_INCLUDE "physics/hard/rectangles.cpp"
#include "physics/hard/shape-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

class HardRectangles {
 public:
  static constexpr int dimensions = 2;

  static study::Model model() {
    using enum study::Parameter::Kind;
    return {.name = "hard-rectangles",
            .parameters = {{"length", positive, "", "edge along the body's axis"},
                           {"width", positive, "", "edge across it"}}};
  }

  explicit HardRectangles(const study::Study& study)
      : a_(study.system.parameters.at("length") / 2), b_(study.system.parameters.at("width") / 2) {
    shape.cutoff = 2 * std::hypot(a_, b_);
    shape.softness = 2 * std::min(a_, b_);
    shape.volume = 4 * a_ * b_;
    shape.outline = {.half_length = a_, .half_width = b_};
  }

  /// The widest gap along the normals of the four edges (the separating axis theorem).
  template <class V>
  HWY_INLINE Gap<V, 2> gap(const Vec2<V>& r, const Vec2<V>& ui, const Vec2<V>& uj) const {
    V c = abs(dot(ui, uj)), s = abs(cross(ui, uj));
    Vec2<V> from_i{dot(r, ui), cross(ui, r)}, from_j{dot(r, uj), cross(uj, r)};
    V along = max(abs(from_i.x), abs(from_j.x)) - (a_ + a_ * c + b_ * s);
    V across = max(abs(from_i.y), abs(from_j.y)) - (b_ + a_ * s + b_ * c);
    Vec2<V> u = select(abs(from_j.x) < abs(from_i.x), ui, uj);
    Vec2<V> v = select(abs(from_j.y) < abs(from_i.y), ui, uj);
    Vec2<V> n = select(across < along, u, Vec2<V>{-v.y, v.x});
    V side = dot(n, r);
    return {max(along, across), {times_sign(n.x, side), times_sign(n.y, side)}};
  }

  /// Whether j comes within `margin` of the disc that i sweeps.
  template <class V>
  HWY_INLINE Mask<V> may_block(const Vec2<V>& r, const Vec2<V>& uj, double margin) const {
    Vec2<V> nearest{max(abs(dot(r, uj)) - a_, 0), max(abs(cross(uj, r)) - b_, 0)};
    const double radius = shape.cutoff / 2 + margin;
    return dot(nearest, nearest) < radius * radius;
  }

  /// A corner of one body runs into an edge of the other.
  HWY_INLINE void contacts(const Vec2<Doubles>& r, const Vec2<Doubles>& uj, Contacts& found) const {
    Vec2<Doubles> across{-uj.y, uj.x};
    own_corners(r, uj, a_, b_, found);
    own_corners(r, across, b_, a_, found);
    for (const double b : {b_, -b_}) {  // only the nearer end of each of j's diagonals is in reach
      Vec2<Doubles> diagonal{a_ * uj.x + b * across.x, a_ * uj.y + b * across.y};
      Doubles side = dot(r, diagonal);
      other_corner({r.x - times_sign(diagonal.x, side), r.y - times_sign(diagonal.y, side)}, found);
    }
  }

  Shape shape;

 private:
  // Edges are this much longer, relatively, so that no corner slips past another by rounding.
  static constexpr double overhang = 1 + 1e-11;

  /// The direction that is as far from x as `to` is from (x, y).
  template <class X, class Y>
  static HWY_INLINE Vec2<Doubles> turn_onto(const Vec2<Doubles>& to, const X& x, const Y& y) {
    return {x * to.x + y * to.y, x * to.y - y * to.x};
  }

  /// The corners of i go round a circle. It crosses the nearer edge of j that is normal to n twice:
  /// once on the way in if i turns ahead, and once if it turns back.
  HWY_INLINE void own_corners(const Vec2<Doubles>& r, const Vec2<Doubles>& n, double depth,
                              double half_edge, Contacts& found) const {
    Doubles centre = dot(r, n), middle = cross(n, r);
    Doubles x = centre - times_sign(all<Doubles>(depth), centre), y2 = a_ * a_ + b_ * b_ - x * x;
    Doubles y = times_sign(sqrt(max(y2, 0)), centre);
    Vec2<Doubles> first{x * n.x + y * n.y, x * n.y - y * n.x};
    Vec2<Doubles> second{x * n.x - y * n.y, x * n.y + y * n.x};
    for (const double b : {b_, -b_}) {
      found.ahead((0 <= y2) & (abs(middle + y) <= overhang * half_edge), turn_onto(first, a_, b));
      found.back((0 <= y2) & (abs(middle - y) <= overhang * half_edge), turn_onto(second, a_, b));
    }
  }

  /// As i sees it, a corner of j goes round a circle the other way, and crosses i's edges.
  HWY_INLINE void other_corner(const Vec2<Doubles>& corner, Contacts& found) const {
    Doubles radius2 = dot(corner, corner);
    Doubles y = sqrt(max(radius2 - a_ * a_, 0)), x = sqrt(max(radius2 - b_ * b_, 0));
    Mask<Doubles> in_reach = radius2 <= overhang * (a_ * a_ + b_ * b_);
    Mask<Doubles> on_end = in_reach & (a_ * a_ <= overhang * radius2);
    Mask<Doubles> on_side = in_reach & (b_ * b_ <= overhang * radius2);
    found.ahead(on_end, turn_onto(corner, a_, -y));
    found.back(on_end, turn_onto(corner, a_, y));
    found.ahead(on_side, turn_onto(corner, x, b_));
    found.back(on_side, turn_onto(corner, -x, b_));
  }

  double a_, b_;
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

TORSAMP_HARD_SHAPE(hard_rectangles, HardRectangles)
