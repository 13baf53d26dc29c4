#include <numeric>
#include <random>
#include <thread>

#include "checks.hpp"
#include "statistics/estimators/angle_modes.hpp"
#include "statistics/numerics/map_reduce.hpp"
#include "statistics/numerics/smooth_basis.hpp"

using namespace checks;

TEST_CASE("results are reduced in order, and the first failure wins, on any number of threads") {
  const int threads = GENERATE(1, 2, 3, 8);
  std::vector<std::size_t> seen, expected(40);
  std::iota(expected.begin(), expected.end(), 0);
  std::size_t first_failure = expected.size();
  const auto map = [&](std::size_t k) {
    std::this_thread::sleep_for(std::chrono::microseconds(std::mt19937(k)() % 300));
    if (k >= first_failure) throw std::runtime_error("task " + std::to_string(k));
    return k;
  };
  const auto reduce = [&](std::size_t, std::size_t result) { seen.push_back(result); };
  map_reduce(expected.size(), threads, map, reduce);
  CHECK(seen == expected);

  seen.clear();
  expected.resize(first_failure = 17);
  CHECK_THROWS_WITH(map_reduce(40, threads, map, reduce), "task 17");
  CHECK(seen == expected);
}

TEST_CASE("the vector loops agree with plain sums at every length") {
  std::mt19937_64 engine(1);
  for (const std::size_t size : {1, 7, 31, 32, 33, 511, 513, 1300}) {
    Vector a(size), b(size), measure(size);
    double plain = 0, distance = 0;
    for (std::size_t k = 0; k < size; ++k) {
      for (Vector* v : {&a, &b, &measure}) (*v)[k] = static_cast<double>(engine() % 100);
      plain += a[k] * b[k] * measure[k];
      distance += square(a[k] - b[k]) * measure[k];
    }
    CHECK(overlap(a, b, measure) == plain);
    CHECK(project(a, {b}, measure)[0][0] == plain);
    CHECK(squared_distance(a, b, measure) == distance);
  }
}

TEST_CASE("modes on a fine grid lose nothing as polynomials on panels") {
  const Grid grid{GENERATE(2, 3), GENERATE(Symmetry::head_tail, Symmetry::polar), 3001};
  const Vector functions = AngleModes(grid).functions, measure = measures(grid);
  const SmoothBasis basis(functions, grid.bins);
  std::mt19937_64 engine(2);
  Vector noise(grid.bins), amplitudes(64), plain(grid.bins), quick(grid.bins);
  for (Vector* values : {&noise, &amplitudes}) {
    for (double& value : *values) value = static_cast<double>(engine() >> 11) * 0x1p-53 - 0.5;
  }
  CHECK(largest_gap(basis.project({noise}, measure)[0], project(functions, {noise}, measure)[0]) <
        1e-13);
  add_series(functions, amplitudes, plain);
  basis.add_series(amplitudes, quick);
  CHECK(largest_gap(quick, plain) < 1e-11);
}
