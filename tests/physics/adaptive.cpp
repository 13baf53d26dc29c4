#include <numbers>

#include "estimates.hpp"
#include "physics/description.hpp"

namespace {

using namespace torsamp;

const Keys adaptive_keys{{"dynamics.method", "brownian"},
                         {"dynamics.scheme", "adaptive"},
                         {"dynamics.friction", "1.4"},
                         {"dynamics.rotational-friction", "0.8"}};

study::Study adaptive_study(const Keys& keys) {
  return physics::settle(study_of(adaptive_keys + keys), nullptr);
}

/// ⟨V⟩ under exp(-V/kT), for a V of one variable that is uniform from 0 to `end`.
Estimate mean_potential(const std::function<double(double)>& potential, double end, double kt) {
  double total = 0, energy = 0;
  for (int k = 0; k < 20'000; ++k) {
    const double v = potential(end * (k + 0.5) / 20'000), weight = std::exp(-v / kt);
    total += weight, energy += weight * v;
  }
  return {energy / total, 0};
}

}  // namespace

TEST_CASE("adaptive steps sample a field without bias, for one rotor and for many") {
  for (const int dimensions : {2, 3}) {
    for (const auto& [particles, steps] : {std::pair{1, 320'000}, {200, 16'000}}) {
      CAPTURE(dimensions, particles);
      const auto study = adaptive_study({{"system.model", fmt::format("ideal-{}d", dimensions)},
                                         {"system.particles", std::to_string(particles)},
                                         {"system.temperature", "0.7"},
                                         {"system.field", "-60*ux^2"}});
      const auto found = estimates(study, steps, 2, [](const sampling::Frame& frame) {
        double sum = 0;
        for (const double x : frame.u[0]) sum += -60 * x * x;
        return std::vector{sum / frame.size()};
      });
      const auto potential = [&](double s) {
        return -60 * std::pow(dimensions == 2 ? std::cos(std::numbers::pi * s) : s, 2);
      };
      check_agreement(found[0], mean_potential(potential, 1, 0.7), particles == 1 ? 0.003 : 0.001);
    }
  }
}

TEST_CASE("adaptive steps sample a steep wall without bias") {
  const auto study = adaptive_study({{"system.model", "ideal-2d"},
                                     {"system.particles", "64"},
                                     {"system.box", "5 2.8"},
                                     {"walls.potential", "contact"},
                                     {"sampling.layers", "4"}});
  const sampling::Walls walls = physics::check(study).walls;
  const auto potential = [&](double z) { return walls.energy(z) + walls.energy(2.8 - z); };
  const auto found = estimates(study, 64'000, 2, [&](const sampling::Frame& frame) {
    double sum = 0;
    for (const double z : frame.position[1]) sum += potential(z);
    return std::vector{sum / frame.size()};
  });
  const auto inside = [&](double z) { return potential(z + 0.5); };
  check_agreement(found[0], mean_potential(inside, 1.8, 1), 0.001);
}

TEST_CASE("adaptive steps give Monte Carlo's energy and density at constant pressure") {
  const Keys system{{"system.model", "rectangles"}, {"system.particles", "32"},
                    {"system.box", "19 19"},        {"system.pressure", "0.5"},
                    {"rectangles.length", "1.5"},   {"rectangles.width", "1"}};
  const auto measure = [](const sampling::Frame& frame) {
    return std::vector{frame.energy / frame.size(), frame.density().value()};
  };
  const auto exact = estimates(study_of(system + Keys{{"dynamics.method", "monte-carlo"},
                                                      {"sampling.equilibration", "2000"}}),
                               32'000, 10, measure);
  const auto found = estimates(adaptive_study(system + Keys{{"sampling.equilibration", "5"}}),
                               64'000, 10, measure);
  check_agreement(found[0], exact[0], 0.015);
  check_agreement(found[1], exact[1], 0.001);
}

TEST_CASE("a rejected step keeps its noise, and shares it as a Brownian bridge does") {
  // Nothing pushes along x, so x plus the displacement still to come is the Brownian path itself.
  const auto after_one_step = [](const char* field) {
    const auto study = adaptive_study({{"system.model", "ideal-2d"},
                                       {"system.particles", "4000"},
                                       {"system.box", "1e6 10"},
                                       {"system.field", field},
                                       {"sampling.layers", "2"}});
    const auto simulation = started(study);
    simulation->advance(1);
    return std::pair{study.dynamics.time_step, simulation->save()};
  };
  const auto [longest, whole] = after_one_step("0");
  const physics::State halved = after_one_step("-3000*ux^2").second;
  const double last = halved.at("adaptive")[2];
  REQUIRE(whole.at("adaptive")[2] == longest);
  REQUIRE(last < longest / 7);
  double variance = 0, covariance = 0;
  for (std::size_t k = 0; k < 3 * 4000; k += 3) {
    const double rest = whole.at("velocities")[k], part = halved.at("velocities")[k];
    REQUIRE(std::abs(whole.at("bodies")[k] + rest - halved.at("bodies")[k] - part) < 1e-7);
    variance += part * part / 4000, covariance += part * rest / 4000;
  }
  const double expected = last / 1.4 / 2;  // a quarter of 2 kT h / γ
  CHECK(variance == Approx(expected).epsilon(4.5 * std::sqrt(2.0 / 4000)));
  CHECK(covariance == Approx(expected).epsilon(4.5 * std::sqrt((1 + longest / last) / 4000)));
}

TEST_CASE("adaptive steps resume bit for bit") {
  for (const study::Model& model : smooth_models()) {
    for (const Keys& setting :
         {Keys{}, Keys{{"walls.potential", "contact"}}, Keys{{"system.pressure", "0.02"}}}) {
      Keys keys = sample_system(model) + setting + Keys{{"dynamics.tolerance", "0.5"}};
      if (!setting.empty()) keys.emplace("system.box", model.dimensions == 2 ? "4 5" : "4 5 6");
      CAPTURE(keys);
      const auto study = adaptive_study(keys);
      const auto field = physics::check(study);
      const auto whole = started(study, 3);
      auto cut = physics::resume(study, field, 3, whole->save());
      whole->advance(40);
      for (const int steps : {1, 0, 12, 7, 20}) {
        cut->advance(steps);
        if (steps % 2 == 1) cut->observe();
        cut = physics::resume(study, field, 3, cut->save());
      }
      REQUIRE(cut->save() == whole->save());
      REQUIRE(cut->observe().internal == whole->observe().internal);
      REQUIRE(cut->observe().pressure == whole->observe().pressure);
    }
  }
}

TEST_CASE("adaptive steps survive a jammed nematic, and are long in the paper's fluid") {
  const Keys paper =
      gay_berne_keys + Keys{{"dynamics.friction", "1"}, {"dynamics.rotational-friction", "1"}};
  const auto mean_step = [](const Keys& keys, int steps) {
    const auto study = adaptive_study(keys);
    const auto simulation = started(study);
    simulation->advance(steps);
    CHECK(simulation->observe().energy < 5.0 * study.system.particles);
    return steps * study.dynamics.time_step / simulation->save().at("adaptive")[3];
  };
  CHECK(mean_step(paper, 200) > 2.5e-4);
  mean_step(paper + Keys{{"system.box", "11.2624"}, {"system.temperature", "1.25"}}, 50);
}
