#include "physics/field/external.hpp"

#include <algorithm>

#define HWY_TARGET_INCLUDE "physics/field/external.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

using Wide = Lanes<double, 2>;  // two chains hide the latency of a recurrence

template <class V>
struct Sloped {
  V value, slope;
};

template <class V>
HWY_INLINE void add_to(double* column, const V& part) {
  store(load<V>(column) + part, column);
}

/// Σ c_k T_k(2z / edge - 1), by Clenshaw's recurrence.
HWY_INLINE Sloped<Wide> chebyshev_profile(const std::vector<double>& c, const Wide& z,
                                          double edge) {
  Wide x = min(max(z * (2 / edge) - 1, -1), 1), twice_x = x + x;
  Wide b = all<Wide>(0), b_before = b, d = b, d_before = b;
  for (std::size_t k = c.size() - 1; k > 0; --k) {
    Wide b_next = twice_x * b + (c[k] - b_before), d_next = twice_x * d + (2 * b - d_before);
    b_before = b, d_before = d, b = b_next, d = d_next;
  }
  return {x * b + (c[0] - b_before), (x * d + (b - d_before)) * (2 / edge)};
}

HWY_INLINE Sloped<Wide> fourier_profile(const std::vector<double>& c, const Wide& z, double edge) {
  const double q = 2 * std::numbers::pi / edge;
  Vec2<Wide> first = direction(q * z), w = first;
  Sloped<Wide> sum{all<Wide>(c[0]), all<Wide>(0)};
  for (std::size_t k = 1; 2 * k <= c.size(); ++k) {
    const double cosine = c[2 * k - 1], sine = 2 * k < c.size() ? c[2 * k] : 0;
    sum = {sum.value + cosine * w.x + sine * w.y,
           sum.slope + k * q * sine * w.x - k * q * cosine * w.y};
    w = {w.x * first.x - w.y * first.y, w.x * first.y + w.y * first.x};
  }
  return sum;
}

void add_product(const std::vector<double>& profile, const Columns& factor, const Bodies& bodies,
                 double* energies, Columns* forces) {
  const int last = bodies.last_axis();
  for (std::size_t i = 0; i < bodies.size(); i += Wide::size) {
    Wide z = load<Wide>(bodies[last] + i), a = load<Wide>(factor[0] + i);
    Sloped<Wide> g = bodies.box.periodic[last] ? fourier_profile(profile, z, bodies.box[last])
                                               : chebyshev_profile(profile, z, bodies.box[last]);
    if (energies != nullptr) add_to(energies + i, g.value * a);
    if (forces == nullptr) continue;
    add_to((*forces)[last] + i, -g.slope * a);
    for (int c = 1; c < factor.count(); ++c) {
      add_to((*forces)[last + c] + i, g.value * load<Wide>(factor[c] + i));
    }
  }
}

/// Outline::extent(), with its slope by φ in a plane and by uz in space.
HWY_INLINE Sloped<Doubles> extent_of(const sampling::Outline& outline, const Bodies& bodies,
                                     std::size_t i) {
  Doubles along = load(bodies[Bodies::u + bodies.last_axis()] + i),
          ux = load(bodies[Bodies::u] + i);
  Sloped<Doubles> extent{outline.half_length * abs(along),
                         times_sign(all<Doubles>(outline.half_length), along)};
  if (outline.radius > 0) {
    const double excess = outline.stretch * outline.stretch - 1;
    Doubles root = sqrt(1 + excess * along * along);
    extent = {extent.value + outline.radius * root,
              extent.slope + outline.radius * excess * along / root};
  }
  if (bodies.dimensions == 3) return extent;
  return {extent.value + outline.half_width * abs(ux),
          extent.slope * ux - times_sign(outline.half_width * along, ux)};
}

/// Walls::energy() and its slope, but 0 where the gap is not positive.
HWY_INLINE Sloped<Doubles> from_wall(const sampling::Walls& walls, double shift,
                                     const Doubles& gap) {
  Doubles per_gap = 1 / gap, x = walls.sigma * per_gap, x3 = x * x * x, x6 = x3 * x3;
  auto near = (0 < gap) & (gap < walls.cutoff);
  return {where(near, x3 * (walls.x3 + x6 * (walls.x9 + walls.x12 * x3)) - shift),
          where(near, -per_gap * x3 * (3 * walls.x3 + x6 * (9 * walls.x9 + 12 * walls.x12 * x3)))};
}

WallLoad add_walls(const sampling::Walls walls, const Bodies& bodies, double* energies,
                   Columns* forces) {
  const int last = bodies.last_axis();
  const double edge = bodies.box[last],
               shift = walls.cutoff > 0 ? walls.unshifted(walls.cutoff) : 0;
  Doubles strongest = all<Doubles>(0), virial = strongest, infinite = all<Doubles>(HUGE_VAL);
  for (std::size_t i = 0; i < bodies.size(); i += Doubles::size) {
    Doubles z = load(bodies[last] + i);
    Sloped<Doubles> extent = extent_of(walls.outline, bodies, i);
    Doubles below = z - extent.value, above = edge - z - extent.value;
    Sloped<Doubles> lower = from_wall(walls, shift, below), upper = from_wall(walls, shift, above);
    auto inside = (0 < below) & (0 < above);
    if (energies != nullptr)
      add_to(energies + i, select(inside, lower.value + upper.value, infinite));
    if (forces == nullptr) continue;
    add_to((*forces)[last] + i, upper.slope - lower.slope);
    add_to((*forces)[bodies.coordinates() - 1] + i, (lower.slope + upper.slope) * extent.slope);
    auto exists = count_from<Doubles>(i) < bodies.size();
    strongest =
        max(strongest, where(exists, select(inside, -min(lower.slope, upper.slope), infinite)));
    virial = virial - where(exists, z * lower.slope + (edge - z) * upper.slope);
  }
  return {largest(strongest), sum(virial)};
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {

ExternalField::ExternalField(const sampling::Field& field) : field_(field), series_(field.terms) {
  for (const auto& product : field.products) factors_.emplace_back(product.terms);
}

WallLoad ExternalField::forces(const Bodies& bodies, Columns& out) const {
  series_.forces(bodies, out[bodies.dimensions]);
  if (!field_.depends_on_height()) return {};
  std::fill_n(out[bodies.last_axis()], out.stride(), 0.0);
  return add_height_part(bodies, nullptr, &out);
}

void ExternalField::energies(const Bodies& bodies, double* out) const {
  series_.energies(bodies, out);
  if (field_.depends_on_height()) add_height_part(bodies, out, nullptr);
}

WallLoad ExternalField::add_height_part(const Bodies& bodies, double* energies,
                                        Columns* forces) const {
  for (std::size_t k = 0; k < factors_.size(); ++k) {
    if (factor_.size() != bodies.size())
      factor_ = Columns(bodies.coordinates() - bodies.last_axis(), bodies.size());
    factors_[k].energies(bodies, factor_[0]);
    if (forces != nullptr) factors_[k].forces(bodies, factor_[1]);
    TORSAMP_ON_TARGET(add_product)(field_.products[k].profile, factor_, bodies, energies, forces);
  }
  if (!field_.walls.exist) return {};
  return TORSAMP_ON_TARGET(add_walls)(field_.walls, bodies, energies, forces);
}

}  // namespace torsamp::physics
#endif
