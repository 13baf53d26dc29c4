// Gay and Berne's potential for uniaxial ellipsoids:
//
//   U = 4 ε (ρ^12 - ρ^6),   ρ = w / (r - σ + w),
//   σ = σ0 H(χ)^(-1/2),     ε = ε0 (1 - χ² c²)^(-ν/2) H(χ')^μ,
//   H(χ) = 1 - χ/2 [(a + b)² / (1 + χ c) + (a - b)² / (1 - χ c)].
//
// The well's width w is σ0 unless it is given. The shift subtracts U at the cutoff, with a, b and c
// as they are.
//
// The far part is U with ρ^12 - ρ^6 replaced, inside its point of inflection, by the tangent there.
// The near part is the rest, which only repels. Both have a continuous curvature.
#include "support/error.hpp"

#define HWY_TARGET_INCLUDE "physics/potentials/gay_berne.cpp"
#include "physics/pairs/potential-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

class GayBerne {
 public:
  static constexpr int dimensions = 3;

  static study::Model model() {
    using enum study::Parameter::Kind;
    return {
        .name = "gay-berne",
        .dimensions = dimensions,
        .parameters = {{"sigma", positive, "1", "width of a body"},
                       {"epsilon", positive, "1", "well depth of two crossed bodies"},
                       {"elongation", positive, "3", "length over width"},
                       {"depth-ratio", positive, "5", "well depth side by side over end to end"},
                       {"mu", real, "2", "exponent of the depth's dependence on direction"},
                       {"nu", real, "1", "exponent of the depth's dependence on alignment"},
                       {"cutoff", positive, "4", "distance between centres, in the box's unit"},
                       {"shift", flag, "true", "subtract the energy at the cutoff"},
                       {"well-width", positive, "sigma",
                        "range of the well; for discs, their thickness"}},
        .method = "brownian"};
  }

  explicit GayBerne(const study::Study& study) {
    const auto& keys = study.system.parameters;
    const double sigma = keys.at("sigma"), kappa = keys.at("elongation");
    const double width = keys.at("well-width");
    per_width_ = 1 / width;
    sigma_ = sigma / width;
    epsilon_ = keys.at("epsilon");
    mu_ = keys.at("mu");
    nu_ = keys.at("nu");
    shift_ = keys.at("shift") != 0;
    chi_ = (kappa * kappa - 1) / (kappa * kappa + 1);
    chi_depth_ = mu_ == 0 ? 0 : std::tanh(std::log(keys.at("depth-ratio")) / (2 * mu_));
    to_nu_ = Power(nu_);
    to_mu_less_one_ = Power(mu_ - 1);

    // Two crossed bodies have 100 kT when they are this much nearer than contact.
    const double squeeze =
        width * (1 - std::pow(epsilon_ / (25 * study.system.temperature), 1.0 / 12));
    shape.cutoff = keys.at("cutoff");
    shape.length = sigma * std::max(kappa, 1.0);
    shape.softness = width;
    shape.volume = std::pow(std::max(sigma - squeeze, 0.0), 2) *
                   std::max(sigma * kappa - squeeze, 0.0) / std::numbers::sqrt2;
    shape.outline = {.radius = sigma / 2, .stretch = kappa};
    shape.inertia = sigma * sigma * (1 + kappa * kappa) / 20;
    if (shape.cutoff < shape.length) {
      support::refuse(
          "gay-berne.cutoff is {:g}, which is inside bodies that measure {:g}; try {:g}",
          shape.cutoff, shape.length, shape.length + width);
    }
    if (!shift_ && study.system.pressure > 0) {
      support::refuse(
          "system.pressure needs gay-berne.shift = true: moves of the volume would feel a jump at "
          "the cutoff that forces and the virial leave out");
    }
  }

  template <class V>
  HWY_INLINE Interaction3<V> operator()(const Pair3<V>& pair) const {
    Anisotropy<V> range = anisotropy(pair, chi_), depth = anisotropy(pair, chi_depth_);
    V sigma = inverse_sqrt(range.h);                   // in σ0
    V gap = pair.r * per_width_ + 1 - sigma_ * sigma;  // 1/ρ
    Well<V> here = well(gap);
    if (part_ != Part::whole) here = part_of(here, gap);
    Well<V> net = here;
    if (shift_) {
      Well<V> edge = well(shape.cutoff * per_width_ + 1 - sigma_ * sigma);
      net = {here.value - edge.value, here.push - edge.push};
    }
    V epsilon_per_h = 4 * epsilon_ * to_nu_(range.root) * to_mu_less_one_(depth.h);
    V epsilon = epsilon_per_h * depth.h, energy = epsilon * net.value;

    // -2χ ∂U/∂H, for either H
    V by_range = chi_ * sigma_ * sigma * sigma * sigma * epsilon * net.push;
    V by_depth = -2 * chi_depth_ * mu_ * epsilon_per_h * net.value;
    V range_a = by_range * range.a, depth_a = by_depth * depth.a;
    V by_alignment = nu_ * chi_ * chi_ * pair.c * range.per_determinant * energy;
    return {.energy = infinite_where(gap <= 0, energy),
            .d_r = -per_width_ * epsilon * here.push,
            .d_a = range_a + depth_a,
            .d_b = by_range * range.b + by_depth * depth.b,
            .d_c = by_alignment - chi_ * range.b * range_a - chi_depth_ * depth.b * depth_a};
  }

  void keep_only(Part part) {
    part_ = part;
    if (part != Part::near) return;
    shift_ = false;
    shape.reach = shape.length + (inflection - 1) / per_width_;
    shape.lever = shape.outline.radius * std::abs(shape.outline.stretch - 1);
  }

  /// How far the bodies are from the range of the near part, along the line of their centres.
  template <class V>
  HWY_INLINE V clearance(const Pair3<V>& pair) const {
    return pair.r -
           (sigma_ * inverse_sqrt(anisotropy(pair, chi_).h) + (inflection - 1)) / per_width_;
  }

  Shape shape;

 private:
  /// H = 1 - χ (a A + b B), where (A, B) solves A + χc B = a and χc A + B = b. Then
  /// ∂H/∂a = -2χ A, ∂H/∂b = -2χ B and ∂H/∂c = 2χ² A B.
  template <class V>
  struct Anisotropy {
    V h, a, b;                // H, A, B
    V per_determinant, root;  // 1 / (1 - χ²c²), and its square root
  };

  template <class V>
  static HWY_INLINE Anisotropy<V> anisotropy(const Pair3<V>& pair, double chi) {
    V chi_c = chi * pair.c, determinant = 1 - chi_c * chi_c, per = reciprocal(determinant);
    V a = (pair.a - chi_c * pair.b) * per, b = pair.b - chi_c * a;
    return {1 - chi * (pair.a * a + pair.b * b), a, b, per, root(per)};
  }

  template <class V>
  struct Well {
    V value, push;  // ρ^12 - ρ^6, and minus its derivative by 1/ρ
  };

  template <class V>
  static HWY_INLINE Well<V> well(const V& gap) {
    V rho = reciprocal(gap), rho3 = rho * rho * rho, rho6 = rho3 * rho3;
    return {rho6 * rho6 - rho6, (12 * rho6 - 6) * (rho6 * rho)};
  }

  static constexpr double inflection = 1.244455060259808;  // 1/ρ there is (26/7)^(1/6)

  template <class V>
  HWY_INLINE Well<V> part_of(const Well<V>& whole, const V& gap) const {
    constexpr double rho6 = 7.0 / 26, push = (12 * rho6 - 6) * rho6 / inflection;
    Mask<V> inside = gap < inflection;
    Well<V> far{select(inside, rho6 * rho6 - rho6 + push * (inflection - gap), whole.value),
                select(inside, all<V>(push), whole.push)};
    return part_ == Part::far ? far : Well<V>{whole.value - far.value, whole.push - far.push};
  }

  Part part_ = Part::whole;
  double per_width_, sigma_;  // 1/w and σ0/w
  double epsilon_, mu_, nu_, chi_, chi_depth_;
  bool shift_;
  Power to_nu_{1}, to_mu_less_one_{1};
};

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

TORSAMP_POTENTIAL(gay_berne, GayBerne)
