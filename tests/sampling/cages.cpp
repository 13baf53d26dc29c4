// What cages add to a block, against plain quadrature over each cage.
#include "sampling/cages/cages.hpp"

#include <numbers>
#include <random>

#include "sampling/accumulator.hpp"
#include "sampling/harmonics.hpp"
#include "testing.hpp"

namespace {

using namespace torsamp::sampling;
using std::numbers::pi;

constexpr double cage_kt = 0.7;

Layout caged_layout(int dimensions, Symmetry symmetry, int degree = 0) {
  return {.grid = {dimensions, symmetry, 12}, .degree = degree, .cages = true};
}

/// One body in a cage, and the block that it makes.
struct CagedBody {
  CagedBody(const Layout& layout, const Field& field, double angle, double back, double ahead)
      : cages(field, cage_kt), block(layout) {
    frame.resize(1);
    frame.box.edges = {1, 1, 1};
    frame.position.fill({0.5});
    frame.phi[0] = angle;
    const double c = std::cos(angle), s = std::sin(angle);
    const Vec3 u = layout.grid.dimensions == 2 ? Vec3{c, s, 0} : Vec3{0.6 * s, 0.8 * s, c};
    for (int k = 0; k < 3; ++k) frame.u[k][0] = u[k];
    cages.aim(frame, layout);
    cages.back = {back}, cages.ahead = {ahead};
    frame.cages = &cages;
    Accumulator(layout).add(frame, block);
  }

  /// Calls `use(axis, chance)` at many points of the cage.
  void for_each_point(int dimensions, const std::function<void(const Vec3&, double)>& use) const {
    constexpr int points = 20'000;
    std::vector<std::pair<Vec3, double>> all;
    double total = 0;
    const double own = cages.field.potential(at(frame.u, 0));
    for (int k = 0; k < points; ++k) {
      const double turn = (k + 0.5) / points * (cages.back[0] + cages.ahead[0]) - cages.back[0];
      Vec3 u;
      for (int a = 0; a < 3; ++a)
        u[a] = std::cos(turn) * frame.u[a][0] + std::sin(turn) * cages.tangent[a][0];
      const double weight = std::exp((own - cages.field.potential(u)) / cage_kt);
      total +=
          all.emplace_back(u, dimensions == 2 ? weight : weight * std::hypot(u[0], u[1])).second;
    }
    for (const auto& [u, weight] : all) use(u, weight / total);
  }

  Frame frame;
  Cages cages;
  Block block;
};

}  // namespace

TEST_CASE("A cage adds the Boltzmann density over its arc, in weak, strong and skew fields") {
  std::mt19937_64 engine(15);
  const auto uniform = [&] { return static_cast<double>(engine() >> 11) * 0x1p-53; };
  for (int k = 0; k < 96; ++k) {
    const int dimensions = 2 + k % 2;
    const Layout layout =
        caged_layout(dimensions, k / 2 % 2 == 0 ? Symmetry::head_tail : Symmetry::polar);
    const bool polar = layout.grid.symmetry == Symmetry::polar;
    const double strength = std::array{0.0, 0.8, 12.0, 100.0}[k / 4 % 4];
    Field field{
        {dimensions == 2 ? Field::Term{2, 0, strength, 0.3} : Field::Term{0, 2, strength, 0}}};
    if (polar)
      field.terms.push_back(dimensions == 2 ? Field::Term{1, 0, 0.2, 0.5}
                                            : Field::Term{0, 1, 0.5, 0});
    if (dimensions == 3 && k >= 64) field.terms.push_back({1, 1, 0.7, -0.4});
    const double angle = dimensions == 2 ? 2 * pi * uniform() - pi : pi * uniform();
    const double size = k % 7 == 0 ? 1e-8 : 1.5;
    const bool is_free = k % 5 == 0;
    const CagedBody body(layout, field, angle, is_free ? pi : size * uniform(),
                         is_free ? pi : size * uniform());

    std::vector<double> chances(layout.grid.bins);
    double order = 0, heaviest = 0;
    body.for_each_point(dimensions, [&](const Vec3& u, double chance) {
      const double folded = dimensions == 2
                                ? std::fmod(std::atan2(u[1], u[0]) + 2 * pi, layout.grid.range())
                                : std::acos(polar ? u[2] : std::abs(u[2]));
      chances.at(static_cast<int>(folded / layout.grid.width())) += chance;
      heaviest = std::max(heaviest, chance);
      order += chance * (dimensions == 2 ? 4 * 2 * u[0] * u[1] : 6 * (1.5 * u[2] * u[2] - 0.5));
    });
    CAPTURE(k);
    double total = 0;
    for (int bin = 0; bin < layout.grid.bins; ++bin) {
      // The quadrature misplaces up to half a point at each of the eight crossings of a bin's
      // edges.
      CHECK(std::abs(body.block["cage"][bin] - chances[bin]) < 4 * heaviest);
      CHECK(body.block["cage"][bin] >= 0);
      total += body.block["cage"][bin];
    }
    CHECK(std::abs(total - 1) < 1e-9);
    CHECK(std::abs(body.block["order_torque"][dimensions == 2 ? 3 : 1] - cage_kt * order) < 1e-5);
  }
}

TEST_CASE("The contact torque is kT times the density at each end of a cage") {
  const CagedBody flat(caged_layout(2, Symmetry::head_tail), {}, 0.1, 0.3, 0.5);
  std::vector<double> expected(12);
  expected[11] = cage_kt / 0.8, expected[2] = -cage_kt / 0.8;
  for (int bin = 0; bin < 12; ++bin)
    CHECK(std::abs(flat.block["internal"][bin] - expected[bin]) < 1e-7);

  // Both ends of a cage across the pole push the body towards it.
  const CagedBody upright(caged_layout(3, Symmetry::head_tail), {}, 0.1, 0.3, 0.5);
  const double sum = 2 - std::cos(0.2) - std::cos(0.6);
  expected.assign(12, 0);
  expected[1] = -cage_kt * std::sin(0.2) / sum, expected[4] = -cage_kt * std::sin(0.6) / sum;
  for (int bin = 0; bin < 12; ++bin)
    CHECK(std::abs(upright.block["internal"][bin] - expected[bin]) < 1e-6);
}

TEST_CASE("A cage adds the mean of every harmonic over its arc") {
  constexpr int degree = 12;
  const Field field{{{1, 1, 0.7, -0.4}}};
  const CagedBody body(caged_layout(3, Symmetry::polar, degree), field, 0.4, 0.9, 1.2);
  const Harmonics harmonics(degree);
  std::vector<double> means(harmonic_count(degree));
  body.for_each_point(3, [&](const Vec3& u, double chance) {
    const auto values = harmonics(u);
    for (std::size_t k = 0; k < means.size(); ++k) means[k] += chance * values[k];
  });
  for (int l = 1; l <= degree; ++l) {
    for (int k = harmonic_index(l, -l); k <= harmonic_index(l, l); ++k) {
      CHECK(std::abs(body.block["harmonic_torque"][k] / (l * (l + 1) * cage_kt) - means[k]) < 1e-6);
    }
  }
}

TEST_CASE("A frame without cages is never added to a block that expects them") {
  const Layout layout = caged_layout(2, Symmetry::head_tail);
  Frame frame;
  frame.resize(1);
  Block block(layout);
  CHECK_THROWS_AS(Accumulator(layout).add(frame, block), std::logic_error);
  CHECK(block == Block(layout));
}
