#include <numbers>
#include <numeric>
#include <random>

#include "sampling/accumulator.hpp"
#include "sampling/field.hpp"
#include "sampling/harmonics.hpp"
#include "testing.hpp"

using namespace torsamp::sampling;
using std::numbers::pi;

namespace {

Vec3 direction(double theta, double phi) {
  return {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
}

// t·Rg by finite differences: the rate at which g changes as u turns about t.
template <class Function>
double turning_rate(const Function& g, const Vec3& u, const Vec3& t) {
  const double h = 1e-6;
  const Vec3 w = cross(t, u);
  return (g(Vec3{u[0] + h * w[0], u[1] + h * w[1], u[2] + h * w[2]}) -
          g(Vec3{u[0] - h * w[0], u[1] - h * w[1], u[2] - h * w[2]})) /
         (2 * h);
}

Block one_particle(const Layout& layout, const Vec3& u, const Vec3& torque, double phi = 0) {
  Frame frame;
  frame.resize(1);
  frame.phi[0] = phi;
  for (int axis = 0; axis < 3; ++axis) {
    frame.u[axis][0] = u[axis];
    frame.internal[axis][0] = 0.25 * torque[axis];
    frame.external[axis][0] = 0.75 * torque[axis];
  }
  Block block(layout);
  Accumulator(layout).add(frame, block);
  return block;
}

}  // namespace

TEST_CASE("bins cover the circle or the sphere") {
  const auto total = [](const Grid& grid) {
    double sum = 0;
    for (int bin = 0; bin < grid.bins; ++bin) sum += grid.measure(bin);
    return sum;
  };
  CHECK(total({2, Symmetry::head_tail, 7}) == Approx(pi));
  CHECK(total({2, Symmetry::polar, 7}) == Approx(2 * pi));
  CHECK(total({3, Symmetry::head_tail, 3}) == Approx(4 * pi));
  CHECK(total({3, Symmetry::polar, 1}) == Approx(4 * pi));
  CHECK_THROWS_WITH((Grid{2, Symmetry::polar, 1000}.coarsened(30)), says("20, 25, 40, 50"));
}

TEST_CASE("blocks grow tenfold per decade") {
  std::vector<std::int64_t> ends{block_end(0, 3)};
  while (ends.size() < 20) ends.push_back(block_end(ends.back(), 3));
  CHECK(ends[0] == 3);
  CHECK(ends[9] == 30);
  CHECK(ends[10] == 60);
  CHECK(ends[19] == 600);
  CHECK(block_end(59, 3) == 60);
}

TEST_CASE("an azimuth on any branch lands in its bin, with exact moments") {
  const Layout layout{{2, Symmetry::head_tail, 10}};
  const double phi = 0.35 * pi + GENERATE(-40, -1, 0, 1, 7) * pi;
  const Block block = one_particle(layout, direction(pi / 2, phi), {0, 0, 2}, phi);
  CHECK(block["count"][3] == 1);
  CHECK(block["internal"][3] == 0.5);
  CHECK(block["external"][3] == 1.5);
  CHECK(block["order"][3] == Approx(std::sin(2 * phi)));
  CHECK(block["order"][4] == Approx(std::cos(4 * phi)));
  CHECK(block["order_torque"][4] == Approx(-8 * std::sin(4 * phi)));
  CHECK(one_particle(layout, {1, 0, 0}, {}, -1e-300)["count"][9] == 1);
}

TEST_CASE("folding the polar angle flips the torque") {
  const Vec3 u = direction(0.8 * pi + 0.01, 1), along_phi{-std::sin(1), std::cos(1), 0};
  CHECK(one_particle({{3, Symmetry::polar, 10}}, u, along_phi)["internal"][8] == Approx(0.25));
  const Block folded = one_particle({{3, Symmetry::head_tail, 10}}, u, along_phi);
  CHECK(folded["internal"][3] == Approx(-0.25));
  const auto p4 = [](const Vec3& v) { return (35 * std::pow(v[2], 4) - 30 * v[2] * v[2] + 3) / 8; };
  CHECK(folded["order"][2] == Approx(p4(u)));
  CHECK(folded["order_torque"][2] == Approx(turning_rate(p4, u, along_phi)));
  CHECK(one_particle({{3, Symmetry::polar, 10}}, {0, 0, -1}, along_phi)["internal"][9] == 0);
}

TEST_CASE("harmonics obey the addition theorem, and their torques are derivatives") {
  std::mt19937_64 random(3);
  std::uniform_real_distribution<> angle(0, pi);
  const int degree = 20;
  const Harmonics harmonics(degree);
  for (int trial = 0; trial < 5; ++trial) {
    const Vec3 u = direction(trial == 0 ? 0 : angle(random), 2 * angle(random));
    const Vec3 v = direction(angle(random), 2 * angle(random));
    const Block block = one_particle({{3, Symmetry::polar, 1}, degree}, u, v);
    const auto at_v = harmonics(v);
    for (int l = 0; l <= degree; ++l) {
      double sum = 0;
      for (int k = harmonic_index(l, -l); k <= harmonic_index(l, l); ++k) {
        sum += block["harmonic_count"][k] * at_v[k];
        const double rate = turning_rate([&](const Vec3& w) { return harmonics(w)[k]; }, u, v);
        REQUIRE(block["harmonic_torque"][k] == Approx(rate).margin(1e-6));
      }
      REQUIRE(sum == Approx((2 * l + 1) / (4 * pi) * std::legendre(l, dot(u, v))).margin(1e-12));
    }
  }
}

TEST_CASE("a field's torque is minus the derivative of its potential") {
  const Field field{{{0, 2, 0.7, 0}, {3, 1, -0.4, 1.3}, {1, 0, 0.2, -0.9}}};
  const Vec3 u = direction(0.9, 2.2), axis{0.3, -1.1, 0.6};
  CHECK(Field{{{0, 5, 1, 0}}}.potential(u) == Approx(std::cos(5 * 0.9)));
  CHECK(Field{{{3, 0, 0, 1}}}.potential(direction(pi / 2, 2.2)) == Approx(std::sin(3 * 2.2)));
  CHECK(dot(field.torque(u), axis) ==
        Approx(-turning_rate([&](const Vec3& v) { return field.potential(v); }, u, axis)));
}

TEST_CASE("a particle lands in its layer on any image, with its force and torque") {
  const Layout layout{.grid = {2, Symmetry::head_tail, 10}, .layers = 4};
  Frame frame;
  frame.resize(1);
  frame.phi = {0.35 * pi};
  frame.internal[2] = {1};
  frame.external[2] = {2};
  frame.box.edges = {5, 8, 0};
  frame.position[1] = {4.5 + 8 * GENERATE(-2, 0, 1)};
  frame.force[1] = {-7};
  Block block(layout);
  Accumulator(layout).add(frame, block);
  CHECK(Accumulator(layout).needs_positions());
  CHECK(block["layer_count"][23] == 1);
  CHECK(block["layer_force"][23] == -7);
  CHECK(block["layer_torque"][23] == 3);
  CHECK(block["density"] == std::vector{1 / 40.0, 1.0});
  CHECK(block["pressure"] == std::vector{0.0, 0.0});
}
