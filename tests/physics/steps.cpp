#include "estimates.hpp"
#include "physics/description.hpp"
#include "physics/steps/choice.hpp"
#include "physics/steps/stiffness.hpp"
#include "study/decisions.hpp"
#include "support/error.hpp"

namespace {

using namespace torsamp;

const Keys auto_step{{"dynamics.time-step", "auto"}};
const Keys small_nematic{{"system.model", "gay-berne"},
                         {"system.particles", "190"},
                         {"system.density", "0.35"},
                         {"system.temperature", "1.25"}};
const Keys stiff_rotors{{"system.model", "ideal-2d"},
                        {"system.particles", "500"},
                        {"system.field", "-1e6*cos(phi)^2"},
                        {"sampling.interval", "0.01"}};

study::Study with_auto(const Keys& keys) {
  return physics::settle(study_of(keys + auto_step), nullptr);
}

}  // namespace

TEST_CASE("stiffnesses agree with closed forms") {
  const auto rotors = study_of(
      stiff_rotors + Keys{{"dynamics.method", "brownian"}, {"dynamics.rotational-friction", "4"}});
  CHECK(physics::field_stiffness(rotors, physics::check(rotors)) == Approx(2e6 / 4).epsilon(1e-3));
  CHECK(physics::collision_stiffness(rotors, {}, 40) == 0);

  // Lennard-Jones spheres, 23 ε above their well: ρ⁶ = (1 + √23)/2, and the reduced mass is 1/2.
  const auto spheres = study_of(gay_berne_keys + Keys{{"dynamics.method", "md"},
                                                      {"gay-berne.elongation", "1"},
                                                      {"gay-berne.depth-ratio", "1"}});
  const double rho6 = (1 + std::sqrt(23.0)) / 2;
  CHECK(physics::collision_stiffness(spheres, {}, 23) ==
        Approx(2 * 4 * (156 * rho6 - 42) * rho6 * std::cbrt(rho6)).epsilon(0.01));

  const auto gas = study_of({{"system.model", "ideal-3d"},
                             {"system.particles", "10"},
                             {"system.box", "7"},
                             {"walls.potential", "contact"},
                             {"walls.sigma", "0.5"}});
  CHECK(physics::collision_stiffness(gas, physics::check(gas).walls, 30) ==
        Approx(156 * std::pow(30, 14.0 / 12) / 0.25).epsilon(0.01));
}

TEST_CASE("the safe step follows the units of length and energy") {
  const auto step = [](double length, double energy) {
    const auto text = [](double x) { return fmt::format("{}", x); };
    const auto study = study_of({{"system.model", "gay-berne"},
                                 {"system.particles", "30"},
                                 {"system.box", text(9 * length)},
                                 {"system.temperature", text(energy)},
                                 {"gay-berne.sigma", text(length)},
                                 {"gay-berne.cutoff", text(4 * length)},
                                 {"gay-berne.epsilon", text(energy)},
                                 {"dynamics.method", "md"}});
    return physics::safe_step(study, physics::check(study));
  };
  CHECK(step(3.4, 120) == Approx(step(1, 1) * 3.4 / std::sqrt(120)).epsilon(0.01));
}

TEST_CASE("auto divides the interval, whatever the seed, and a study that has begun keeps it") {
  const Keys keys =
      dilute_keys + Keys{{"sampling.interval", "0.2"}, {"sampling.equilibration", "3"}};
  const auto study = with_auto(keys);
  CHECK(study.dynamics.time_step > 3e-3);
  CHECK(study.dynamics.time_step < 8e-3);
  CHECK(study.sampling.interval * study.dynamics.time_step == Approx(0.2));
  CHECK(study.sampling.equilibration == 15 * study.sampling.interval);
  const auto other_seed = with_auto(keys + Keys{{"ensemble.seed", "2"}});
  CHECK(other_seed.dynamics.time_step == study.dynamics.time_step);

  sampling::Description begun = physics::describe(study);
  const auto as_read = study_of(keys + auto_step);
  CHECK(physics::settle(as_read, &begun).resolved == study.resolved);
  begun.provenance = as_read.resolved + study::decision_prefix("time-step") + "0.001\n";
  const auto adopted = physics::settle(as_read, &begun);
  CHECK(adopted.sampling.interval == 200);
  CHECK(sampling::differences(physics::describe(adopted), physics::describe(study)).empty());
}

TEST_CASE("auto heats rotors in a stiff field by less than 1 % under every method") {
  for (const Keys& method : every_method) {
    if (method.at("dynamics.method") == "monte-carlo") continue;
    CAPTURE(method);
    const Keys damped{{"dynamics.rotational-friction", "500"},
                      {"dynamics.thermostat-time", "2e-3"}};
    const auto study = with_auto(stiff_rotors + method + damped);
    const auto found = estimates(study, 16'000, 10, [](const sampling::Frame& frame) {
      double sum = 0;  // equipartition makes its mean 1
      for (const double y : frame.u[1]) sum += 2e6 * y * y;
      return std::vector{sum / frame.size()};
    });
    CHECK(std::abs(found[0].mean - 1) < 0.01 + 3 * found[0].se);
    CHECK(found[0].se < 0.007);
  }
}

TEST_CASE("the pilot shortens the step for a crushed start and for weak friction") {
  const Keys two = gay_berne_keys + auto_step +
                   Keys{{"system.particles", "2"},
                        {"dynamics.method", "md"},
                        {"dynamics.thermostat-time", "0.1"}};
  auto crushed = study_of(two);
  crushed.system.start = {3, {5, 5, 5, 0, 0, 1, 5.6, 5, 5, 0, 0, 1}};  // some 6,000 kT
  crushed = physics::settle(crushed, nullptr);
  CHECK(crushed.dynamics.time_step < 0.5 * with_auto(two).dynamics.time_step);
  CHECK_NOTHROW(started(crushed, 5)->advance(5000));

  const Keys weak{{"dynamics.friction", "0.05"}, {"dynamics.rotational-friction", "0.05"}};
  CHECK(with_auto(tetratic_keys + weak).dynamics.time_step < 3.5e-3);
}

TEST_CASE("a blow-up names a step that works") {
  for (const Keys& method : every_method) {
    if (method.at("dynamics.method") == "monte-carlo") continue;
    CAPTURE(method);
    std::string message;
    try {
      started(study_of(small_nematic + method + Keys{{"dynamics.time-step", "0.02"}}))
          ->advance(500);
    } catch (const physics::BlowUp& error) {
      message = error.what();
    }
    REQUIRE_THAT(message, says("set it to ") && says(" or to auto"));
    const std::size_t first = message.find("set it to ") + 10;
    const std::string named = message.substr(first, message.find(' ', first) - first);
    const auto mended = study_of(small_nematic + method + Keys{{"dynamics.time-step", named}});
    CHECK_NOTHROW(started(mended)->advance(1500));
  }
}

TEST_CASE("keys of the step that make no sense are refused") {
  const Keys adaptive{{"dynamics.method", "brownian"}, {"dynamics.scheme", "adaptive"}};
  CHECK_THROWS_WITH(study_of(dilute_keys + Keys{{"dynamics.time-step", "automatic"}}),
                    says("dynamics.time-step") && says("nor auto"));
  CHECK_THROWS_WITH(study_of(dilute_keys + adaptive + Keys{{"dynamics.tolerance", "1e-9"}}),
                    says("dynamics.tolerance") && says("between"));
  CHECK_THROWS_WITH(with_auto(stiff_rotors + Keys{{"sampling.time", "1e12"}}),
                    says("sampling.time") && says("limit"));
}
