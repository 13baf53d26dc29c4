#include "torsamp/sampler.hpp"

#include <cmath>
#include <numbers>
#include <random>

#include "testing.hpp"

namespace torsamp {
namespace {

using std::numbers::pi;

TEST_CASE("dipoles in a field give Langevin's distribution") {
  const double field = 1.3, temperature = 0.7, a = field / temperature;
  Sampler sampler({.temperature = temperature, .polar = true});
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform;
  for (int frame = 0; frame < 1000; ++frame) {
    for (int particle = 0; particle < 200; ++particle) {
      const double z = std::log(std::exp(-a) + 2 * std::sinh(a) * uniform(random)) / a;
      const double phi = 2 * pi * uniform(random), sine = std::sqrt(1 - z * z);
      const double x = sine * std::cos(phi), y = sine * std::sin(phi);
      sampler.add({3 * x, 3 * y, 3 * z}, {field * y, -field * x, 0});
    }
    sampler.end_frame();
  }
  const auto profile = sampler.profile(10);
  REQUIRE(profile.angle.size() == 10);
  for (int bin = 0; bin < 10; ++bin) {
    const double top = std::cos(bin * pi / 10), bottom = std::cos((bin + 1) * pi / 10);
    const double exact =
        (std::exp(a * top) - std::exp(a * bottom)) / (4 * pi * std::sinh(a) * (top - bottom));
    CHECK(profile.angle[bin] == Approx((bin + 0.5) * pi / 10));
    for (const auto* estimate : {&profile.counting, &profile.torque, &profile.spectral}) {
      CHECK(std::abs(estimate->value[bin] - exact) < 4.5 * estimate->se[bin]);
      CHECK(estimate->se[bin] < 0.004);
    }
  }
  CHECK(sampler.profile().angle.size() == 1000);
}

TEST_CASE("a whole frame is the same as its particles one by one") {
  std::mt19937 random(2);
  std::normal_distribution<double> normal;
  for (const int dimensions : {2, 3}) {
    const Sampler::Options options{dimensions, 1.5, true, 12};
    Sampler whole(options), single(options);
    for (std::size_t particles = 20; particles < 120; ++particles) {
      std::vector<double> u(3 * particles), t(3 * particles);
      for (double& value : u) value = normal(random);
      for (double& value : t) value = normal(random);
      whole.add_frame({particles, u.data(), t.data()});
      for (std::size_t i = 0, k = 0; i < particles; ++i, k += 3) {
        if (dimensions == 2) single.add(u[i], t[i]);
        if (dimensions == 3) single.add({u[k], u[k + 1], u[k + 2]}, {t[k], t[k + 1], t[k + 2]});
      }
      CHECK_THROWS_WITH(single.add_frame({particles, u.data(), t.data()}), says("is open"));
      single.end_frame();
    }
    CHECK(whole.profile().counting.value == single.profile().counting.value);
    CHECK(whole.profile().torque.se == single.profile().torque.se);
  }
}

TEST_CASE("a wrong temperature is a warning, and the right one is not") {
  Sampler right({.dimensions = 2, .temperature = 1, .polar = true});
  Sampler wrong({.dimensions = 2, .temperature = 2, .polar = true});
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform;
  for (int frame = 0; frame < 500; ++frame) {
    std::vector<double> angles, torques;  // in the field -cos(phi), by rejection
    while (angles.size() < 100) {
      const double phi = 2 * pi * uniform(random);
      if (uniform(random) > std::exp(std::cos(phi) - 1)) continue;
      angles.push_back(phi);
      torques.push_back(-std::sin(phi));
    }
    for (Sampler* sampler : {&right, &wrong})
      sampler->add_frame({100, angles.data(), torques.data()});
  }
  CHECK(right.warnings().empty());
  CHECK_THAT(wrong.warnings().at(0), says("torque balance"));
}

TEST_CASE("the options keep the layout that built programs rely on") {
  const auto [dimensions, temperature, polar, bins, degree] = Sampler::Options{};
  CHECK((dimensions == 3 && temperature == 0 && !polar && bins == 1000 && degree == 0));
  CHECK(sizeof(Sampler::Options) == 32);
  CHECK(sizeof(Sampler) == sizeof(void*));
  CHECK(sizeof(Sampler::Profile) == 7 * sizeof(std::vector<double>));
}

TEST_CASE("bad options are refused") {
  using Options = Sampler::Options;
  for (const Options& options :
       {Options{}, Options{4, 1}, Options{3, NAN}, Options{3, -1}, Options{3, 1, false, 0},
        Options{3, 1, false, 2000000}, Options{3, 1, false, 10, 65}, Options{2, 1, false, 10, 4}}) {
    CHECK_THROWS_AS(Sampler(options), std::invalid_argument);
  }
  CHECK_THROWS_WITH(Sampler({3, 1}, {"layer=5"}), says("did you mean 'layers'"));
  CHECK_THROWS_WITH(Sampler({3, 1}, {"bins=5"}), says("twice"));
}

TEST_CASE("a refused call changes nothing") {
  Sampler plane({.dimensions = 2, .temperature = 1, .bins = 2}), space({.temperature = 1});
  CHECK_THROWS_WITH(plane.end_frame(), says("needs a particle"));
  CHECK_THROWS_AS(plane.add(NAN, 0), std::invalid_argument);
  CHECK_THROWS_AS(plane.add(1e300, 0), std::invalid_argument);
  CHECK_THROWS_AS(plane.add(0, INFINITY), std::invalid_argument);
  CHECK_THROWS_AS(plane.add({1, 0, 0}, {0, 0, 1}), std::invalid_argument);
  CHECK_THROWS_AS(space.add(1, 0), std::invalid_argument);
  CHECK_THROWS_AS(space.add({0, 0, 0}, {0, 0, 1}), std::invalid_argument);
  CHECK_THROWS_AS(space.add({1, 0, 0}, {0, NAN, 1}), std::invalid_argument);
  plane.add(-0.1, 0);
  CHECK_THROWS_WITH(plane.profile(), says("no frame"));
  plane.end_frame();
  CHECK_THROWS_AS(plane.profile(3), std::invalid_argument);
  CHECK_THROWS_AS(plane.profile(-1), std::invalid_argument);

  const Sampler moved = std::move(plane);
  const auto counting = moved.profile().counting;
  CHECK(counting.value[0] == 0);
  CHECK(counting.value[1] == Approx(2 / pi));
  CHECK(std::isnan(counting.se[1]));
  CHECK_THROWS_WITH(plane.add(0, 0), says("moved"));  // NOLINT(bugprone-use-after-move)
}

TEST_CASE("a file is replaced only on request") {
  const ScratchFolder folder;
  const auto path = folder.write("result.h5", "precious");
  Sampler sampler({.temperature = 1, .degree = 2});
  CHECK_THROWS_AS(sampler.save(path, true), std::logic_error);
  sampler.add({1, 2, 3}, {0, 0, 0});
  sampler.end_frame();
  CHECK_THROWS_WITH(sampler.save(path), says("exists"));
  CHECK(file_size(path) == 8);
  CHECK_THROWS_WITH(sampler.save(folder / "absent/result.h5"), says("cannot write"));
  sampler.save(path, true);
  CHECK(file_size(path) > 24000);
  CHECK(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}) == 1);
}

}  // namespace
}  // namespace torsamp
