// The soft core and the moment of inertia, which allow longer steps.
#include "estimates.hpp"
#include "physics/description.hpp"
#include "physics/forces.hpp"
#include "physics/steps/choice.hpp"

namespace {

using namespace torsamp;

const Keys molecular_dynamics{{"dynamics.method", "md"}, {"dynamics.thermostat-time", "0.05"}};

/// The first of two askew bodies: half their energy, then its force and torque.
std::vector<double> askew_pair(const Keys& keys, double distance) {
  study::Study study = study_of(keys);
  const bool planar = study.system.dimensions == 2;
  study.system.start = study::Configuration{
      study.system.dimensions,
      planar ? std::vector<double>{1, 1, 0.1, 1.3, 1 + distance, 0.05}
             : std::vector<double>{1, 1, 1, 0, 0, 1, 1 + distance, 1.1, 1.2, 0.28, 0, 0.96}};
  study.system.particles = 2;
  return physics::forces_at_start(study, physics::check(study))[0];
}

}  // namespace

TEST_CASE("a soft core takes the logarithm of a high energy, and leaves a low one as it is") {
  const double core = 6 * 1.3;
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const char* precision : {"mixed", "double"}) {
      for (const auto& [system, nearest] : {std::pair{dilute_keys, 2.7}, {gay_berne_keys, 0.75}}) {
        const Keys keys =
            system + Keys{{"system.temperature", "1.3"}, {"dynamics.precision", precision}};
        int softened = 0;
        for (int k = 0; k < 12; ++k) {
          const double distance = nearest + 0.05 * k;
          CAPTURE(target, keys, distance);
          const auto plain = askew_pair(keys, distance);
          const auto soft = askew_pair(keys + Keys{{"dynamics.soft-core", "6"}}, distance);
          const double ratio = 2 * plain[0] / core;
          if (ratio <= 1) {
            CHECK(soft == plain);
            continue;
          }
          ++softened;
          CHECK(2 * soft[0] == Approx(core * (1 + std::log(ratio))).epsilon(1e-5));
          for (std::size_t c = 1; c < plain.size(); ++c)
            CHECK(soft[c] == Approx(plain[c] / ratio).epsilon(1e-5).margin(1e-3));
        }
        CHECK((softened > 1 && softened < 11));
      }
    }
  }
}

TEST_CASE("a soft core does not hide an overlap, and is refused where it would change the model") {
  CHECK_THROWS_WITH(askew_pair(dilute_keys + Keys{{"dynamics.soft-core", "6"}}, 1),
                    says("overlaps"));
  for (const char* value : {"4.9", "0", "yes"}) {
    CHECK_THROWS_WITH(study_of(dilute_keys + Keys{{"dynamics.soft-core", value}}),
                      says("dynamics.soft-core"));
  }
}

TEST_CASE("a soft core bears a step that blows up without it, and keeps the averages") {
  const Keys system = tetratic_keys + Keys{{"system.particles", "60"}, {"system.box", "38"}};
  const Keys long_steps = system + molecular_dynamics +
                          Keys{{"dynamics.time-step", "0.025"}, {"dynamics.inertia", "7"}};
  const Keys too_long = long_steps + Keys{{"dynamics.time-step", "0.04"}};
  CHECK_THROWS_AS(started(study_of(too_long))->advance(200'000), physics::BlowUp);
  CHECK_NOTHROW(started(study_of(too_long + Keys{{"dynamics.soft-core", "8"}}))->advance(200'000));

  const auto measure = [](const sampling::Frame& frame) {
    return std::vector{frame.energy / 60, frame.pressure.value_or(0)};
  };
  const auto found =
      estimates(study_of(long_steps + Keys{{"dynamics.soft-core", "8"}}), 320'000, 20, measure);
  const auto expected = estimates(study_of(system + Keys{{"dynamics.method", "monte-carlo"},
                                                         {"sampling.equilibration", "500"}}),
                                  128'000, 4, measure);
  check_agreement(found[0], expected[0], 0.005 * expected[0].mean);
  check_agreement(found[1], expected[1], 0.005 * expected[1].mean);
}

TEST_CASE("the moment of inertia sets how fast bodies spin, and leaves f as it is") {
  for (const char* method : {"md", "langevin"}) {
    const auto study = study_of({{"system.model", "ideal-2d"},
                                 {"system.particles", "4000"},
                                 {"system.field", "-2*ux^2"},
                                 {"dynamics.method", method},
                                 {"dynamics.time-step", "0.05"},
                                 {"dynamics.inertia", "3"}});
    const auto simulation = started(study);
    simulation->advance(2000);
    const std::vector<double> spins = simulation->save().at("velocities");
    double spin2 = 0, cos2 = 0;
    for (const double spin : spins) spin2 += spin * spin / 4000;
    for (const double phi : simulation->observe().phi) cos2 += std::cos(2 * phi) / 4000;
    CHECK(spin2 == Approx(1.0 / 3).epsilon(4.5 * std::sqrt(2.0 / 4000)));
    CHECK(std::abs(cos2 - std::cyl_bessel_i(1, 1) / std::cyl_bessel_i(0, 1)) <
          4.5 * 0.6 / std::sqrt(4000));
  }
}

TEST_CASE("the automatic step makes use of a soft core and of inertia") {
  const auto step = [](const Keys& keys) {
    const auto study = study_of(tetratic_keys + molecular_dynamics + keys);
    return physics::safe_step(study, physics::check(study));
  };
  const double plain = step({}), soft = step({{"dynamics.soft-core", "8"}});
  CHECK(soft > 1.2 * plain);
  CHECK(step({{"dynamics.soft-core", "8"}, {"dynamics.inertia", "7"}}) > 1.2 * soft);
}
