// What a hard shape gives back. Every shape is convex, and is the same after a half turn.

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

template <class V, int dimensions>
using Vec = std::conditional_t<dimensions == 2, Vec2<V>, Vec3<V>>;

/// A slab that lies between bodies i and j. Its width is negative if and only if they overlap.
template <class V, int dimensions>
struct Gap {
  V width;
  Vec<V, dimensions> normal;  // a unit vector from i towards j
};

/// The first contacts of a body that lies along x and turns towards y, or back. A shape reports
/// each direction of the body's axis, of any length and sign, at which it would run into the other.
class Contacts {
 public:
  HWY_INLINE Contacts() : first_ahead(all<Doubles>(none)), first_back(first_ahead) {}

  HWY_INLINE void ahead(const Mask<Doubles>& exists, const Vec2<Doubles>& axis) {
    keep_first(exists, axis.x, axis.y, first_ahead);
  }

  HWY_INLINE void back(const Mask<Doubles>& exists, const Vec2<Doubles>& axis) {
    keep_first(exists, axis.x, -axis.y, first_back);
  }

  /// The angle that one of the cotangents below stands for; π if there was no contact.
  static HWY_INLINE Doubles angle(const Doubles& cotangent) {
    Doubles turned{hn::Atan(Doubles::Tag(), cotangent.part[0])};
    return select(none < cotangent, max(std::numbers::pi / 2 - touching_angle - turned, 0),
                  all<Doubles>(std::numbers::pi));
  }

  static constexpr double none = -1e100;

  // The cotangent falls steadily over a half turn and then repeats, so the first contact has the
  // largest. These are of the angle plus touching_angle.
  Doubles first_ahead, first_back;

 private:
  static HWY_INLINE void keep_first(const Mask<Doubles>& exists, const Doubles& x, const Doubles& y,
                                    Doubles& first) {
    Doubles cotangent = (x - touching_angle * y) / (y + touching_angle * x);
    first = select(exists & (first < cotangent), cotangent, first);
  }
};

HWY_INLINE Mask<Doubles> either(const Mask<Doubles>& a, const Mask<Doubles>& b) {
  return {hn::Or(a.part[0], b.part[0])};
}

template <Vector V>
HWY_INLINE V clamped(const V& x, double half) {
  return min(max(x, -half), half);
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
