#include "physics/field/series.hpp"

#include <algorithm>
#include <numeric>

#define HWY_TARGET_INCLUDE "physics/field/series.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

using Block = Lanes<double, 2>;  // halves the cost of the loops over terms
using Complex = Vec2<Block>;

HWY_INLINE Complex times(const Complex& a, const Complex& b) {
  return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

HWY_INLINE Complex raised(const Complex& w, int power) {
  if (power == 0) return {all<Block>(1), all<Block>(0)};
  Complex result = w;
  for (int k = 1; k < power; ++k) result = times(result, w);
  return result;
}

template <bool energy>
void evaluate_on_circle(const Series& series, const Bodies& bodies, double* out) {
  const double *ux = bodies[Bodies::u], *uy = bodies[Bodies::u + 1];
  const int step = series.step, orders = static_cast<int>(series.orders.size());
  for (std::size_t i = 0, n = bodies.size(); i < n; i += Block::size) {
    Complex rise = raised({load<Block>(ux + i), load<Block>(uy + i)}, step);
    Complex w = rise;  // exp(i m φ)
    Block sum = all<Block>(energy ? series.orders[0][0].cosine : 0);
    for (int k = 1; k < orders; ++k) {
      if (k > 1) w = times(w, rise);
      const auto [a, b] = series.orders[k][0];
      sum = energy ? sum + a * w.x + b * w.y : sum + k * step * a * w.y - k * step * b * w.x;
    }
    store(sum, out + i);
  }
}

template <bool energy>
void evaluate_on_sphere(const Series& series, const Bodies& bodies, double* out) {
  const std::size_t stride = bodies.stride();
  Block zero = all<Block>(0), one = all<Block>(1);
  for (std::size_t i = 0, n = bodies.size(); i < n; i += Block::size) {
    const double* u = bodies[Bodies::u] + i;
    Complex xy{load<Block>(u), load<Block>(u + stride)};
    Block z = load<Block>(u + 2 * stride), twice_z = z + z;
    Complex lift = raised(xy, series.step - 1);
    Complex w{one, zero}, lower{zero, zero};  // (ux + i uy)^m and ^(m - 1)
    Block value = zero;
    Vec3<Block> force{zero, zero, zero};
    double m = 0;
    for (const auto& order : series.orders) {
      if (m > 0) {
        lower = times(w, lift);
        w = times(lower, xy);
      }
      Block t = one, dt = zero, t_before = z, dt_before = one;  // T(0), T(-1) and their slopes
      Block a = zero, b = zero, da = zero, db = zero;
      for (const auto [cosine, sine] : order) {
        a = a + cosine * t, b = b + sine * t;
        da = da + cosine * dt, db = db + sine * dt;
        Block t_next = twice_z * t - t_before, dt_next = twice_z * dt + 2 * t - dt_before;
        t_before = t, dt_before = dt, t = t_next, dt = dt_next;
      }
      value = value + a * w.x + b * w.y;
      force = force - Vec3<Block>{m * (a * lower.x + b * lower.y), m * (b * lower.x - a * lower.y),
                                  da * w.x + db * w.y};
      m += series.step;
    }
    store(energy ? value : force.x, out + i);
    if (energy) continue;
    store(force.y, out + stride + i);
    store(force.z, out + 2 * stride + i);
  }
}

template <bool energy>
void evaluate_series(const Series& series, const Bodies& bodies, double* out) {
  bodies.dimensions == 2 ? evaluate_on_circle<energy>(series, bodies, out)
                         : evaluate_on_sphere<energy>(series, bodies, out);
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {

Series::Series(const std::vector<sampling::Field::Term>& terms) : orders(1, {Coefficient{}}) {
  for (const auto& term : terms) step = std::gcd(step, term.m);
  step = std::max(step, 1);
  for (const auto& [m, n, cosine, sine] : terms) {
    orders.resize(std::max<std::size_t>(orders.size(), m / step + 1), {Coefficient{}});
    auto& order = orders[m / step];
    order.resize(std::max<std::size_t>(order.size(), n + 1));
    order[n] = {cosine, sine};
  }
}

void Series::forces(const Bodies& bodies, double* out) const {
  TORSAMP_ON_TARGET(evaluate_series<false>)(*this, bodies, out);
}

void Series::energies(const Bodies& bodies, double* out) const {
  TORSAMP_ON_TARGET(evaluate_series<true>)(*this, bodies, out);
}

}  // namespace torsamp::physics
#endif
