#include "physics/samplers/integrate.hpp"

#define HWY_TARGET_INCLUDE "physics/samplers/integrate.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// The columns of one coordinate, or the first of three.
struct Motion {
  double *x, *v;                              // v may be null
  const double *internal, *external, *noise;  // external may be null
  std::size_t size, stride;
};

HWY_INLINE void move_on_line(const Rule rule, const Motion m, const double period) {
  for (std::size_t i = 0; i < m.size; i += Doubles::size) {
    Doubles x = load(m.x + i), f = load(m.internal + i);
    if (m.external != nullptr) f = f + load(m.external + i);
    if (m.v != nullptr) {
      Doubles before = load(m.v + i) + rule.kick * f;
      Doubles after = rule.keep * before + rule.noise * load(m.noise + i);
      x = x + rule.drift * (before + after);
      store(after, m.v + i);
    } else {
      x = x + rule.kick * f + rule.noise * load(m.noise + i);
    }
    store(wrapped(x, period), m.x + i);
  }
}

/// Free rotation for the given time, with v = du/dt. The angle is 2 atan(|v| t / 2), not |v| t.
/// That needs no sine, is reversible, and keeps |v| and the measure of phase space exactly.
HWY_INLINE void glide(Vec3<Doubles>& u, Vec3<Doubles>& v, double time) {
  Doubles v2 = dot(v, v), scale = 1 / (1 + time * time / 4 * v2);
  Doubles cosine = 2 * scale - 1, sine_per_speed = time * scale;
  Vec3<Doubles> next = cosine * u + sine_per_speed * v;
  v = cosine * v - sine_per_speed * v2 * u;
  u = next;
}

// Noise is drawn in space and projected on the tangent plane, which needs no basis there.
HWY_INLINE void move_on_sphere(const Rule rule, const Motion m) {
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

void move_bodies(const Step& step, const Forces& forces, const Columns& noise, Bodies& bodies,
                 Columns& velocities) {
  const int dimensions = bodies.dimensions, first = bodies.ideal ? dimensions : 0;
  for (int c = first; c <= dimensions; ++c) {
    Motion motion{bodies[c],          velocities.count() > 0 ? velocities[c - first] : nullptr,
                  forces.internal[c], nullptr,
                  noise[c - first],   bodies.size(),
                  bodies.stride()};
    if (c < dimensions) {
      move_on_line(step.translation, motion, bodies.box[c]);
      continue;
    }
    motion.external = forces.external[0];
    dimensions == 2 ? move_on_line(step.rotation, motion, 2 * std::numbers::pi)
                    : move_on_sphere(step.rotation, motion);
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {

void integrate(const Step& step, const Forces& forces, const Columns& noise, Bodies& bodies,
               Columns& velocities) {
  TORSAMP_ON_TARGET(move_bodies)(step, forces, noise, bodies, velocities);
  bodies.follow_phi();
}

}  // namespace torsamp::physics
#endif
