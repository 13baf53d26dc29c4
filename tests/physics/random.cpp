#include "physics/random.hpp"

#include <set>

#include "studies.hpp"

using namespace torsamp;

TEST_CASE("vectors of random numbers are Random123's on every target") {
  const Keys keys = dilute_keys + Keys{{"ensemble.seed", "81985529216486895"}};
  const physics::Stream stream(study_of(keys), 5, physics::Purpose::noise);
  const physics::Stream exact(study_of(keys + Keys{{"dynamics.precision", "double"}}), 5,
                              physics::Purpose::noise);
  const std::int64_t step = (std::int64_t{3} << 32) + 9;
  physics::Columns uniform(3, 201), normal(3, 201), precise(3, 201);
  for (const std::string& target : physics::simd_targets()) {
    CAPTURE(target);
    const OnTarget on(target);
    stream.fill_uniform(step, uniform);
    stream.fill_normal(step, normal);
    exact.fill_normal(step, precise);
    for (std::size_t counter = 0; counter < 150; ++counter) {
      const std::size_t k = counter / 8 * 32 + counter % 8 * 2;  // where its first word goes
      REQUIRE(uniform[0][k] == std::fmod(stream.uniform(step, counter) + 0.5, 1));
      const double radius = std::sqrt(-2 * std::log(std::abs(2 * uniform[0][k] - 1)));
      const double angle = 2 * M_PI * (uniform[0][k + 16] - 0.5);
      REQUIRE(precise[0][k] == Approx(radius * std::cos(angle)).margin(1e-8).epsilon(0));
      REQUIRE(precise[0][k + 16] == Approx(radius * std::sin(angle)).margin(1e-8).epsilon(0));
    }
    for (std::size_t k = 0; k < 3 * normal.stride(); ++k) {
      REQUIRE(normal[0][k] == Approx(precise[0][k]).margin(1e-5).epsilon(0));
    }
  }
}

TEST_CASE("normal numbers have the moments of a Gaussian, and no memory") {
  const physics::Stream stream(study_of(dilute_keys), 0, physics::Purpose::noise);
  physics::Columns now(1, 1 << 20), next(1, 1 << 20);
  stream.fill_normal(0, now);
  stream.fill_normal(1, next);
  const auto check_mean = [&](auto value, double expected, double variance) {
    double sum = 0;
    for (std::size_t i = 0; i < now.size(); ++i) sum += value(now[0][i], i);
    CHECK(std::abs(sum / now.size() - expected) < 4.5 * std::sqrt(variance / now.size()));
  };
  check_mean([](double x, auto) { return x; }, 0, 1);
  check_mean([](double x, auto) { return x * x; }, 1, 2);
  check_mean([](double x, auto) { return x * x * x * x; }, 3, 96);
  check_mean([](double x, auto) { return x > 3; }, 1.35e-3, 1.35e-3);
  check_mean([&](double x, auto i) { return x * next[0][i]; }, 0, 1);
  for (const int bit : {1, 2, 16, 32}) {
    check_mean([&](double x, auto i) { return std::pow(x * now[0][i ^ bit], 2); }, 1, 16);
  }
}

TEST_CASE("seed, replica and purpose each give another stream") {
  std::set<double> drawn;
  for (const char* seed : {"1", "2", "4294967297"}) {
    for (const int replica : {0, 1}) {
      for (const auto purpose : {physics::Purpose::noise, physics::Purpose::moves}) {
        const auto study = study_of(dilute_keys + Keys{{"ensemble.seed", seed}});
        drawn.insert(physics::Stream(study, replica, purpose).uniform(0));
      }
    }
  }
  CHECK(drawn.size() == 12);
}
