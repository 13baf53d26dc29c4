#include <numbers>
#include <numeric>

#include "physics/description.hpp"
#include "physics/forces.hpp"
#include "physics/samplers/sweeper.hpp"
#include "studies.hpp"
#include "support/error.hpp"

using namespace torsamp;

TEST_CASE("100 + 100 steps are 200, however they are cut, watched and saved") {
  // There are six, so that each of the five methods meets several of them.
  const Keys pressure{
      {"system.pressure", "0.05"}, {"system.density", "0.02"}, {"system.particles", "40"}};
  const Keys walls{
      {"system.density", "0.02"}, {"system.particles", "40"}, {"walls.potential", "contact"}};
  const std::vector<Keys> settings{{}, pressure, {}, walls, {}, walls + pressure};
  std::size_t turn = 0;
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const study::Model& model : smooth_models()) {
      for (const Keys& method : every_method) {
        const bool sweeps = method.at("dynamics.method") == "monte-carlo";
        const bool light = method.at("dynamics.method") == "brownian";
        const bool in_double = target == physics::simd_targets().back();
        Keys keys = sample_system(model) + method + settings[++turn % settings.size()];
        keys["dynamics.precision"] = in_double ? "double" : "mixed";
        keys[sweeps ? "sampling.equilibration" : "dynamics.time-step"] =
            sweeps ? "150" : (light ? "1e-4" : "4e-3");
        CAPTURE(target, keys);
        const auto study = study_of(keys);
        const auto field = physics::check(study);
        const auto whole = started(study, 3);
        auto cut = physics::resume(study, field, 3, whole->save());
        whole->advance(200);
        for (const int steps : {1, 0, 36, 63, 7, 93}) {
          cut->advance(steps);
          if (steps % 2 == 1) cut->observe();
          if (steps != 7) cut = physics::resume(study, field, 3, cut->save());
        }
        REQUIRE(cut->save() == whole->save());
        REQUIRE(cut->observe().internal == whole->observe().internal);
        REQUIRE(cut->observe().external == whole->observe().external);
        REQUIRE(cut->observe().u == whole->observe().u);
        REQUIRE(cut->observe().pressure == whole->observe().pressure);
        REQUIRE(cut->observe().energy == whole->observe().energy);
      }
    }
  }
}

TEST_CASE("a state goes on along nearly the same path on another target") {
  for (const study::Model& model : smooth_models()) {
    for (const Keys& method : every_method) {
      const auto study =
          study_of(sample_system(model) + method + Keys{{"dynamics.precision", "double"}});
      CAPTURE(model.name, method);
      const auto field = physics::check(study);
      auto first = started(study);
      const physics::State state = first->save();
      first->advance(20);
      const std::vector<double> expected = first->save().at("bodies");
      first.reset();
      for (const std::string& target : physics::simd_targets()) {
        const OnTarget on(target);
        const auto second = physics::resume(study, field, 0, state);
        second->advance(20);
        const std::vector<double> found = second->save().at("bodies");
        for (std::size_t k = 0; k < found.size(); ++k)
          REQUIRE(std::abs(found[k] - expected[k]) < 1e-9);
      }
    }
  }
}

TEST_CASE("a state that does not fit is not resumed") {
  for (const Keys& method : every_method) {
    const auto study = study_of(dilute_keys + method);
    const physics::State good = started(study)->save();
    for (const auto& [name, values] : good) {
      if (name == "box") continue;  // at constant volume the study gives it
      physics::State bad = good;
      bad[name].back() = NAN;
      CHECK_THROWS_WITH(physics::resume(study, {}, 0, bad), says(name));
      bad[name].pop_back();
      CHECK_THROWS_WITH(physics::resume(study, {}, 0, bad), says(name));
      bad.erase(name);
      CHECK_THROWS_WITH(physics::resume(study, {}, 0, bad), says(name));
    }
  }
}

TEST_CASE("Monte Carlo tunes its moves during equilibration only") {
  const auto simulation = started(study_of(
      tetratic_keys + Keys{{"dynamics.method", "monte-carlo"}, {"sampling.equilibration", "50"}}));
  const auto at_first = simulation->save().at("moves");
  simulation->advance(50);
  const auto tuned = simulation->save().at("moves");
  simulation->advance(50);
  CHECK(tuned != at_first);
  CHECK(tuned == simulation->save().at("moves"));
}

TEST_CASE("Monte Carlo misses no neighbour, however long its strides") {
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const Keys& keys :
         {dilute_keys + Keys{{"system.particles", "400"}, {"system.box", "250 250"}},
          gay_berne_keys + Keys{{"system.particles", "300"}, {"system.box", "18 18 18"}}}) {
      const auto study = study_of(keys);
      physics::Bodies bodies(study, started(study)->configuration().values);
      physics::Sweeper sweeper(study, {}, bodies, {study, 0, physics::Purpose::moves},
                               {study, 0, physics::Purpose::choices});
      physics::Forces forces(study, {});
      sweeper.mix.stride = forces.shape().cutoff / 3;
      physics::Bodies midway = bodies;  // as they stand when body i has its turn
      sweeper.sweep(bodies, 0);
      for (std::size_t i = 0; i < bodies.size(); ++i) {
        forces.list(midway, 0);
        REQUIRE(forces.compute(midway));
        const double energy = 2 * forces.internal[bodies.coordinates()][i];
        REQUIRE(sweeper.energies()[i] == Approx(energy).epsilon(1e-4).margin(1e-5));
        for (int c = 0; c < bodies.count(); ++c) midway[c][i] = bodies[c][i];
      }
    }
  }
}

TEST_CASE("random starts are loose, disordered and each replica's own") {
  for (const Keys& keys :
       {dilute_keys, tetratic_keys, gay_berne_keys,
        tetratic_keys + Keys{{"system.particles", "310"}},
        dilute_keys + Keys{{"system.particles", "170"}},
        dilute_keys + Keys{{"rectangles.length", "20"}, {"rectangles.width", "0.2"}},
        gay_berne_keys + Keys{{"system.particles", "900"}}}) {
    CAPTURE(keys);
    const auto study = study_of(keys);
    const auto simulation = started(study);
    const sampling::Frame& frame = simulation->observe();
    double along_x = 0;
    for (const double ux : frame.u[0]) along_x += ux * ux / frame.size();
    CHECK(along_x == Approx(1.0 / study.system.dimensions).margin(0.3));
    CHECK(frame.energy / frame.size() < 4 * study.system.temperature);
    CHECK_NOTHROW(simulation->advance(300));
  }
  const auto study = study_of(tetratic_keys);
  CHECK(started(study, 0)->configuration() != started(study, 1)->configuration());
  int asked = 0;
  CHECK(physics::start(study, {}, 0, [&] { return ++asked < 5; }) == nullptr);
  CHECK(asked == 5);
}

TEST_CASE("a start from a file is taken as it is, and brought into the box") {
  auto study = study_of(dilute_keys + Keys{{"system.particles", "2"}});
  study.system.start = {2, {-10, 260, 7, 30, 0, -1}};
  const std::vector<double> found = started(study)->configuration().values;
  const std::vector<double> expected{90, 60, 7 - 2 * std::numbers::pi, 30, 0, -1};
  for (std::size_t k = 0; k < found.size(); ++k) CHECK(found[k] == Approx(expected[k]));
}

TEST_CASE("a new start brings new noise, unless the study began without") {
  auto study = study_of({{"system.model", "ideal-2d"},
                         {"system.particles", "2000"},
                         {"dynamics.method", "brownian"}});
  const auto first_turns = [](const study::Study& settled) {
    const auto simulation = started(settled);
    std::vector<double> turns = simulation->observe().phi;
    simulation->advance(1);
    for (std::size_t i = 0; i < turns.size(); ++i) {
      turns[i] = std::remainder(simulation->observe().phi[i] - turns[i], 2 * std::numbers::pi);
    }
    return turns;
  };
  const auto correlation = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) /
           std::inner_product(a.begin(), a.end(), a.begin(), 0.0);
  };
  const double chance = 4.5 / std::sqrt(2000.0);
  const auto original = first_turns(physics::settle(study, nullptr));
  study.system.start = started(study, 1)->configuration();
  const auto fresh = physics::settle(study, nullptr);
  CHECK(std::abs(correlation(original, first_turns(fresh))) < chance);

  const auto begun_with = physics::describe(fresh), begun_without = physics::describe(study);
  CHECK(first_turns(physics::settle(study, &begun_with)) == first_turns(fresh));
  CHECK(correlation(original, first_turns(physics::settle(study, &begun_without))) == Approx(1));
  CHECK(sampling::differences(begun_with, begun_without).empty());

  study.system.start =
      started(study_of({{"system.model", "ideal-2d"}, {"system.particles", "2000"}}), 2)
          ->configuration();
  CHECK(std::abs(correlation(first_turns(fresh), first_turns(physics::settle(study, nullptr)))) <
        chance);
}

TEST_CASE("a system that cannot be simulated is refused") {
  const auto refused = [](const Keys& keys, const char* key, const char* reason) {
    CHECK_THROWS_AS(physics::check(study_of(keys)), support::InputError);
    CHECK_THROWS_WITH(physics::check(study_of(keys)), says(key) && says(reason));
  };
  refused(dilute_keys + Keys{{"system.particles", "400"}}, "system.particles", "cannot fit");
  refused(gay_berne_keys + Keys{{"system.particles", "2500"}}, "system.particles", "cannot fit");
  refused(dilute_keys + Keys{{"system.box", "400 45"}}, "system.box", "cutoff");
  refused(gay_berne_keys + Keys{{"gay-berne.cutoff", "5.1"}}, "system.box", "cutoff");
  refused(gay_berne_keys + Keys{{"gay-berne.elongation", "5"}}, "gay-berne.cutoff", "inside");
  refused(dilute_keys + Keys{{"system.box", "1e6 100"}}, "system.box", "double");
}

TEST_CASE("too long a step blows up before it gives a wild sample") {
  for (const Keys& system : {dilute_keys, tetratic_keys, gay_berne_keys}) {
    for (const Keys& method : every_method) {
      for (const char* step : {"0.25", "1e3"}) {
        if (method.at("dynamics.method") == "monte-carlo") continue;
        CAPTURE(system, method, step);
        auto study = study_of(system + method);
        study.dynamics.time_step = std::stod(step);
        const auto run = [&] {
          const auto simulation = started(study);
          for (int k = 0; k < 2000; ++k) {
            simulation->advance(1);
            REQUIRE(simulation->observe().energy < 100.0 * study.system.particles);
          }
        };
        CHECK_THROWS_WITH(run(), says("dynamics.time-step"));
      }
    }
  }
}
