// The soft core, the moment of inertia and substeps, which allow longer steps.
#include "estimates.hpp"
#include "physics/description.hpp"
#include "physics/forces.hpp"
#include "physics/split_forces.hpp"
#include "physics/steps/choice.hpp"

namespace {

using namespace torsamp;

const Keys molecular_dynamics{{"dynamics.method", "md"}, {"dynamics.thermostat-time", "0.05"}};

study::Study with_askew_pair(const Keys& keys, double distance) {
  study::Study study = study_of(keys);
  const bool planar = study.system.dimensions == 2;
  study.system.start = study::Configuration{
      study.system.dimensions,
      planar ? std::vector<double>{1, 1, 0.1, 1.3, 1 + distance, 0.05}
             : std::vector<double>{1, 1, 1, 0, 0, 1, 1 + distance, 1.1, 1.2, 0.28, 0, 0.96}};
  study.system.particles = 2;
  return study;
}

/// The first of two askew bodies: half their energy, then its force and torque.
std::vector<double> askew_pair(const Keys& keys, double distance) {
  const auto study = with_askew_pair(keys, distance);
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
          const Keys soft_keys = keys + Keys{{"dynamics.soft-core", "6"}};
          const auto soft = askew_pair(soft_keys, distance);
          const double ratio = 2 * plain[0] / core;
          CHECK(started(with_askew_pair(soft_keys, distance))->observe().softened_pairs ==
                (ratio > 1 ? 0.5 : 0));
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

TEST_CASE("the near and the far part of a potential add up to the whole, on every target") {
  const Keys odd = sample_system(physics::model_of(study_of(gay_berne_keys)).declaration);
  const Keys discs{{"gay-berne.elongation", "0.4"}, {"gay-berne.depth-ratio", "0.2"},
                   {"gay-berne.well-width", "0.4"}, {"gay-berne.cutoff", "1.6"},
                   {"gay-berne.shift", "false"},    {"system.box", "6"},
                   {"system.particles", "300"}};
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const Keys& system : {odd, gay_berne_keys, gay_berne_keys + discs}) {
      CAPTURE(target, system);
      const auto study =
          study_of(system + molecular_dynamics +
                   Keys{{"dynamics.precision", "double"}, {"dynamics.substeps", "4"}});
      const physics::Bodies bodies(study, started(study)->configuration().values);
      physics::Forces whole(study, {});
      whole.list(bodies, 0);
      REQUIRE(whole.compute(bodies));
      physics::SplitForces split(study, {});
      split.list(bodies);
      REQUIRE(split.compute(bodies, physics::largest_force, false));
      const physics::Columns near = split.internal;
      REQUIRE(split.compute(bodies, physics::largest_force, true));
      double worst = 0, largest_near = 0, largest_far = 0;
      for (int c = 0; c < bodies.coordinates(); ++c) {
        for (std::size_t i = 0; i < bodies.size(); ++i) {
          const double far = (split.internal[c][i] - near[c][i]) / 4;
          worst = std::max(worst, std::abs(near[c][i] + far - whole.internal[c][i]));
          largest_near = std::max(largest_near, std::abs(near[c][i]));
          largest_far = std::max(largest_far, std::abs(far));
        }
      }
      CHECK(worst < 1e-10 * largest_near);
      CHECK((largest_far > 0 && largest_far < largest_near));
    }
  }
}

TEST_CASE("substeps keep the averages and the torque balance, also between walls") {
  const Keys fluid = gay_berne_keys + Keys{{"system.particles", "150"},
                                           {"system.box", "9"},
                                           {"system.temperature", "0.8"},
                                           {"system.field", "-3*uz^2"}};
  const auto measure = [](const sampling::Frame& frame) {
    std::vector<double> means{frame.energy / 150, 0, 0};
    for (std::size_t i = 0; i < frame.size(); ++i) {
      const auto [x, y, z] = sampling::at(frame.u, i);
      const auto t = [&](int axis) { return frame.internal[axis][i] + frame.external[axis][i]; };
      const double p2 = 1.5 * z * z - 0.5;
      means[1] += p2 / 150;
      means[2] +=
          (z * (y * t(0) - x * t(1)) / (2 * 0.8) - p2) / 150;  // from torques, less counting
    }
    return means;
  };
  for (const Keys& system : {fluid, fluid + Keys{{"walls.potential", "lj93"}}}) {
    CAPTURE(system);
    const Keys plain = system + molecular_dynamics +
                       Keys{{"dynamics.time-step", "0.01"}, {"dynamics.soft-core", "12"}};
    const Keys split = plain + Keys{{"dynamics.time-step", "0.0625"}, {"dynamics.substeps", "5"}};
    const auto expected = estimates(study_of(plain), 96'000, 10, measure);
    const auto found = estimates(study_of(split), 32'000, 1, measure);
    check_agreement(found[0], expected[0], 0.005);
    check_agreement(found[1], expected[1], 0.005);
    check_agreement(found[2], {}, 0.0015);
  }
}

TEST_CASE("substeps take the same path however they are cut, watched and saved") {
  for (const char* substeps : {"2", "4", "5"}) {
    const auto study =
        study_of(gay_berne_keys + molecular_dynamics +
                 Keys{{"dynamics.time-step", "0.02"}, {"dynamics.substeps", substeps}});
    const auto field = physics::check(study);
    const auto whole = started(study);
    auto cut = physics::resume(study, field, 0, whole->save());
    whole->advance(30);
    for (const int steps : {1, 0, 16, 13}) {
      cut->advance(steps);
      cut->observe();
      if (steps != 16) cut = physics::resume(study, field, 0, cut->save());
    }
    CHECK(cut->save() == whole->save());
    CHECK(cut->observe().internal == whole->observe().internal);
  }
}

TEST_CASE("substeps are refused by name where they do not work, and named in a blow-up") {
  const Keys split = molecular_dynamics + Keys{{"dynamics.substeps", "5"}};
  for (const Keys& keys : {dilute_keys, gay_berne_keys + Keys{{"system.pressure", "1"}},
                           gay_berne_keys + Keys{{"dynamics.time-step", "auto"}}}) {
    CHECK_THROWS_WITH(physics::check(study_of(keys + split)), says("dynamics.substeps"));
  }
  const auto study = study_of(gay_berne_keys + split + Keys{{"dynamics.time-step", "0.5"}});
  CHECK_THROWS_WITH(started(study)->advance(1000), says("raise dynamics.substeps"));
}
