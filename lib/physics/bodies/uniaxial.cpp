#include "physics/field/formula.hpp"

#define HWY_TARGET_INCLUDE "physics/bodies/uniaxial.cpp"
#include "physics/bodies/kind-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// Free rotation for the given time, with v = du/dt. The angle is 2 atan(|v| t / 2), not |v| t.
/// That needs no sine, is reversible, and keeps |v| and the measure of phase space exactly.
HWY_INLINE void glide(Vec3<Doubles>& u, Vec3<Doubles>& v, double time) {
  Doubles v2 = dot(v, v), scale = 1 / (1 + time * time / 4 * v2);
  Doubles cosine = 2 * scale - 1, sine_per_speed = time * scale;
  Vec3<Doubles> next = cosine * u + sine_per_speed * v;
  v = cosine * v - sine_per_speed * v2 * u;
  u = next;
}

struct Uniaxial final : KindLoops<Uniaxial> {
  // Noise is drawn in space and projected on the tangent plane, which needs no basis there.
  static HWY_INLINE void rotate(const Rule rule, const Motion m) {
    for (std::size_t i = 0; i < m.size; i += Doubles::size) {
      Vec3<Doubles> u = load3(m.x + i, m.stride);
      auto kick = rule.kick * (load3(m.internal + i, m.stride) + load3(m.external + i, m.stride));
      auto noise = rule.noise * load3(m.noise + i, m.stride);
      if (m.v != nullptr) {
        Vec3<Doubles> v = across(load3(m.v + i, m.stride) + kick, u);
        glide(u, v, rule.drift);
        v = rule.keep * v + across(noise, u);
        glide(u, v, rule.drift);
        store3(v, m.v + i, m.stride);
      } else {
        u = u + across(kick + noise, u);
      }
      store3(normalised(u), m.x + i, m.stride);
    }
  }

  static HWY_INLINE void turn(const Choice& choice, double angle, const double* normal,
                              const double* from, double* to, std::size_t stride) {
    auto u = load3(from, stride), r = load3(normal, stride);
    auto small = select(choice.is_shift, u, u + angle * r);
    auto quarter = select(choice.is_half, -1 * u, across(r, u));
    store3(normalised(select(choice.is_small, small, select(choice.is_quarter, quarter, r))), to,
           stride);
  }

  static HWY_INLINE void orient(const double* uniform, double* u, std::size_t stride) {
    Doubles z = 2 * load(uniform) - 1, radius = sqrt(1 - z * z);
    Vec2<Doubles> azimuth = direction(std::numbers::pi * (2 * load(uniform + stride) - 1));
    store3({radius * azimuth.x, radius * azimuth.y, z}, u, stride);
  }

  void point(Bodies& bodies, std::size_t i, double theta, double phi) const override {
    const sampling::Vec3 u = unit_vector(theta, phi);
    for (int axis = 0; axis < 3; ++axis) bodies[Bodies::u + axis][i] = u[axis];
  }

  void observe(const Bodies& bodies, const Columns& internal, const Columns& external,
               sampling::Frame& frame) const override {
    for (int a = 0; a < 3; ++a) {  // the torque is u × (-∂U/∂u)
      const int b = Bodies::u + (a + 1) % 3, c = Bodies::u + (a + 2) % 3;
      std::copy_n(bodies[Bodies::u + a], bodies.size(), frame.u[a].data());
      for (std::size_t i = 0, n = bodies.size(); i < n; ++i) {
        frame.internal[a][i] = bodies[b][i] * internal[c][i] - bodies[c][i] * internal[b][i];
        frame.external[a][i] = bodies[b][i] * external[c][i] - bodies[c][i] * external[b][i];
      }
    }
  }
};

const Kind* uniaxial_here() {
  static const Uniaxial kind;
  return &kind;
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const torsamp::physics::Kind* torsamp::physics::uniaxial() {
  return TORSAMP_ON_TARGET(uniaxial_here)();
}
#endif
