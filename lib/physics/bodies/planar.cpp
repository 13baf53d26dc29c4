#define HWY_TARGET_INCLUDE "physics/bodies/planar.cpp"
#include "physics/bodies/kind-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

struct Planar final : KindLoops<Planar> {
  static constexpr double pi = std::numbers::pi;

  static HWY_INLINE void rotate(const Rule rule, const Motion m) {
    for (std::size_t i = 0; i < m.size; i += Doubles::size) {
      // Adding 0 rounds each product, so that no compiler fuses it with what follows.
      Doubles phi = load(m.x + i), zero = all<Doubles>(0);
      Doubles kick = fused(rule.kick, load(m.internal + i) + load(m.external + i), zero);
      Doubles noise = fused(rule.noise, load(m.noise + i), zero);
      if (m.v != nullptr) {
        Doubles before = load(m.v + i) + kick, after = fused(rule.keep, before, noise);
        phi = fused(rule.drift, before + after, phi);
        store(after, m.v + i);
      } else {
        phi = phi + kick + noise;
      }
      store(wrapped(phi, 2 * pi), m.x + i);
    }
  }

  // Leaps of 36 to 144 degrees reverse cos 2φ and cos 4φ on average, so they decorrelate those
  // faster than a uniform angle would.
  static HWY_INLINE void turn(const Choice& choice, double angle, const double* normal,
                              const double* from, double* to, std::size_t /*stride*/) {
    Doubles r = load(normal), small = select(choice.is_shift, all<Doubles>(0), angle * r);
    Doubles quarter = select(choice.is_half, all<Doubles>(pi), all<Doubles>(pi / 2));
    Doubles large = select(choice.is_quarter, quarter, pi * (0.2 + 0.6 * choice.variety));
    store(wrapped(load(from) + select(choice.is_small, small, times_sign(large, r)), 2 * pi), to);
  }

  static HWY_INLINE void orient(const double* uniform, double* phi, std::size_t /*stride*/) {
    store(pi * (2 * load(uniform) - 1), phi);
  }

  void point(Bodies& bodies, std::size_t i, double /*theta*/, double phi) const override {
    bodies[Bodies::phi][i] = phi;
  }

  template <class V>
  static void follow_phi(const double* phi, double* ux, double* uy, std::size_t size) {
    for (std::size_t i = 0; i < size; i += V::size) {
      Vec2<V> u = direction(load<V>(phi + i));
      store(u.x, ux + i), store(u.y, uy + i);
    }
  }

  void update_axes(Bodies& bodies) const override {
    const bool mixed = bodies.precision == study::Precision::mixed;
    (mixed ? follow_phi<Lanes<float>> : follow_phi<Doubles>)(bodies[Bodies::phi], bodies[Bodies::u],
                                                             bodies[Bodies::u + 1], bodies.size());
  }

  void observe(const Bodies& bodies, const Columns& internal, const Columns& external,
               sampling::Frame& frame) const override {
    for (int a = 0; a < 2; ++a)
      std::copy_n(bodies[Bodies::u + a], bodies.size(), frame.u[a].data());
    std::copy_n(bodies[Bodies::phi], bodies.size(), frame.phi.data());
    std::copy_n(internal[Bodies::phi], bodies.size(), frame.internal[2].data());
    std::copy_n(external[Bodies::phi], bodies.size(), frame.external[2].data());
  }
};

const Kind* planar_here() {
  static const Planar kind;
  return &kind;
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const torsamp::physics::Kind* torsamp::physics::planar() {
  return TORSAMP_ON_TARGET(planar_here)();
}
#endif
