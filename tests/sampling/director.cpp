#include <complex>
#include <random>

#include "sampling/accumulator.hpp"
#include "sampling/director/director_frame.hpp"
#include "sampling/director/order_tensor.hpp"
#include "sampling/trace.hpp"
#include "testing.hpp"

using namespace torsamp::sampling;

namespace {

Vec3 random_vector(std::mt19937_64& random) {
  std::normal_distribution<> normal;
  return {normal(random), normal(random), normal(random)};
}

Vec3 unit(const Vec3& v) { return scaled(v, 1 / std::sqrt(dot(v, v))); }

void set_axis(Frame& frame, std::size_t i, const Vec3& u) {
  for (int axis = 0; axis < 3; ++axis) frame.u[axis][i] = u[axis];
  frame.phi[i] = std::atan2(u[1], u[0]);
}

// Axes that gather about a random direction as strongly as `order` says, with random torques.
Frame random_frame(std::mt19937_64& random, std::size_t size, int dimensions, double order) {
  Frame frame;
  frame.resize(size);
  const Vec3 centre = unit(random_vector(random));
  for (std::size_t i = 0; i < size; ++i) {
    Vec3 u = random_vector(random);
    const Vec3 t = random_vector(random);
    for (int axis = 0; axis < 3; ++axis) {
      u[axis] = axis < dimensions ? u[axis] + order * centre[axis] : 0;
      frame.internal[axis][i] = t[axis];
    }
    set_axis(frame, i, unit(u));
  }
  return frame;
}

// The leading eigenvector of Σ uu over all particles but one, across `apart`, by power iteration.
Vec3 principal_axis(const Frame& frame, std::size_t left_out, const Vec3& apart) {
  Vec3 n{0.3, -0.5, 0.8};
  for (int turn = 0; turn < 4000; ++turn) {
    Vec3 next{};
    for (std::size_t j = 0; j < frame.size(); ++j) {
      const Vec3 u = at(frame.u, j);
      for (int axis = 0; axis < 3 && j != left_out; ++axis) next[axis] += u[axis] * dot(u, n);
    }
    const double along = dot(next, apart);
    for (int axis = 0; axis < 3; ++axis) next[axis] -= along * apart[axis];
    n = unit(next);
  }
  return n;
}

Frame turned(const Frame& frame, const Layout& layout, std::int64_t sample = 0) {
  Frame result;
  turn_to_director(frame, layout, sample, result);
  return result;
}

}  // namespace

TEST_CASE("in space a particle is seen from the principal axes of the others") {
  std::mt19937_64 random(1);
  const std::size_t size = GENERATE(3, 11);
  const Frame frame = random_frame(random, size, 3, GENERATE(0.0, 1.0, 10.0));
  const Frame seen = turned(frame, {{3, Symmetry::polar, 1}, 2, 2});
  for (std::size_t i = 0; i < size; ++i) {
    Vec3 polarity{};
    for (std::size_t j = 0; j < size; ++j) {
      for (int axis = 0; axis < 3 && j != i; ++axis) polarity[axis] += frame.u[axis][j];
    }
    Vec3 n = principal_axis(frame, i, {}), m = principal_axis(frame, i, n);
    n = scaled(n, dot(n, polarity) < 0 ? -1 : 1);
    CHECK(seen.u[2][i] == Approx(dot(at(frame.u, i), n)).margin(1e-9));
    CHECK(std::abs(seen.u[0][i]) == Approx(std::abs(dot(at(frame.u, i), m))).margin(1e-9));
    // The torque that tilts the particle away from its director must keep its sign.
    const Vec3 t = at(frame.internal, i);
    CHECK(cross(at(seen.u, i), at(seen.internal, i))[2] ==
          Approx(dot(cross(at(frame.u, i), t), n)).margin(1e-9));
  }
}

TEST_CASE("in a plane a particle is seen from the director of the others") {
  std::mt19937_64 random(2);
  const int fold = GENERATE(2, 4, 6), sample = GENERATE(0, 1, 5);
  const Frame frame = random_frame(random, 21, 2, GENERATE(0.0, 3.0));
  const Frame seen = turned(frame, {{2, Symmetry::head_tail, 1}, 0, fold}, sample);
  for (std::size_t i = 0; i < frame.size(); ++i) {
    std::complex<double> others = -std::polar(1.0, fold * frame.phi[i]);
    for (const double phi : frame.phi) others += std::polar(1.0, fold * phi);
    const double turn = 2 * std::numbers::pi * (sample % fold) - std::arg(others);
    CHECK(seen.phi[i] == Approx(frame.phi[i] + turn / fold).epsilon(0).margin(1e-13));
    CHECK(seen.u[0][i] == Approx(std::cos(seen.phi[i])).epsilon(0).margin(1e-13));
    CHECK(seen.u[1][i] == Approx(std::sin(seen.phi[i])).epsilon(0).margin(1e-13));
  }
}

TEST_CASE("a particle's frame does not move when the particle turns") {
  std::mt19937_64 random(3);
  const int dimensions = GENERATE(2, 3);
  const Layout layout{{dimensions, GENERATE(Symmetry::polar, Symmetry::head_tail), 1}, 0, 2};
  for (int trial = 0; trial < 200; ++trial) {
    Frame frame = random_frame(random, 5, dimensions, 0);
    const Vec3 before = at(frame.u, 0), seen_before = at(turned(frame, layout, trial).u, 0);
    set_axis(frame, 0, at(random_frame(random, 1, dimensions, 0).u, 0));
    REQUIRE(dot(at(turned(frame, layout, trial).u, 0), seen_before) ==
            Approx(dot(at(frame.u, 0), before)).margin(1e-9));
  }
}

TEST_CASE("free rotors show no order about their director, though each frame has some") {
  std::mt19937_64 random(4);
  const int dimensions = GENERATE(2, 3), frames = 5000, size = 8;
  const Layout layout{{dimensions, Symmetry::polar, 1}, 0, 2};
  const Accumulator accumulator(layout);
  Block block(layout);
  for (int k = 0; k < frames; ++k)
    accumulator.add(random_frame(random, size, dimensions, 0), block);
  // Each pair adds to two particles' terms, which at most doubles the variance of ½ for one.
  for (const double sum : block["order"]) CHECK(std::abs(sum) < 4 * std::sqrt(frames * size));
  CHECK(block["instant_order"][1] == frames);
  CHECK(block["instant_order"][0] / frames == Approx(0.3).margin(0.05));
}

TEST_CASE("frames without a clear director stay finite, and too few particles are refused") {
  Frame frame;
  frame.resize(4);
  for (std::size_t i = 0; i < 4; ++i) set_axis(frame, i, {0, 0, 1});
  const Layout layout{{3, Symmetry::head_tail, 1}, 2, 2};
  CHECK(nematic_order(frame, 3) == Approx(1).epsilon(1e-14));
  CHECK(std::abs(turned(frame, layout).u[2][0]) == Approx(1));
  set_axis(frame, 1, {1, 0, 0});
  set_axis(frame, 2, {0, 1, 0});
  const Frame seen = turned(frame, layout);
  for (std::size_t i = 0; i < 4; ++i) CHECK(dot(at(seen.u, i), at(seen.u, i)) == Approx(1));
  CHECK(nematic_order(frame, 3) == Approx(0.25));
  frame.resize(2);
  std::vector<Block> blocks;
  CHECK_THROWS_WITH(Accumulator(layout).add(frame, blocks, 1), says("at least 3 particles"));
  CHECK(blocks.empty());
}

TEST_CASE("a trace starts with every interval and grows with the logarithm of the time") {
  int points = 0;
  for (std::int64_t at = 0; at < 1'000'000'000'000'000; at = next_trace_point(at)) {
    if (++points <= 128) REQUIRE(next_trace_point(at) == at + 1);
    REQUIRE(next_trace_point(next_trace_point(at) - 1) == next_trace_point(at));
  }
  CHECK(points < 3000);
}
