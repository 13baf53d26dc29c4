// Walls, and fields that depend on the height.
#include <numbers>

#include "estimates.hpp"
#include "physics/field/formula.hpp"
#include "physics/forces.hpp"
#include "support/error.hpp"

namespace {

using namespace torsamp;
using std::numbers::pi;

Keys gas(int dimensions, const std::string& field, const char* walls) {
  return {{"system.model", fmt::format("ideal-{}d", dimensions)},
          {"system.particles", "61"},
          {"system.box", "8"},
          {"system.temperature", "0.7"},
          {"system.field", field},
          {"walls.potential", walls},
          {"walls.epsilon", "0.6"},
          {"walls.sigma", "0.9"},
          {"sampling.symmetry", "polar"},
          {"sampling.layers", "4"}};
}

double lj93(double distance) {
  const auto unshifted = [](double d) {
    return 0.6 * (2.0 / 15 * std::pow(0.9 / d, 9) - std::pow(0.9 / d, 3));
  };
  return distance < 4.5 ? unshifted(distance) - unshifted(4.5) : 0;
}

/// The energy of one body of the study, whose coordinates are given.
double energy_of(const Keys& keys, const std::vector<double>& row) {
  auto study = study_of(keys + Keys{{"system.particles", "1"}, {"dynamics.precision", "double"}});
  study.system.start = {study.system.dimensions, row};
  return physics::forces_at_start(study, physics::check(study))[0][0];
}

}  // namespace

TEST_CASE("a field of height and orientation is its formula, on every target") {
  const auto [dimensions, text, walls] = GENERATE(
      table<int, const char*, const char*>({{2, "0.3*y", "lj93"},
                                            {2, "0.3*y-2*exp(-y/0.2)*cos(phi)^2+ux", "lj93"},
                                            {2, "exp(cos(phi-pi*y/4))", "none"},
                                            {3, "sin(pi*z/2)*uz^2+cos(pi*z/4+1)", "none"},
                                            {3, "-(ux*cos(z/5)+uy*sin(z/5))^2+uz/(1+z)", "lj93"}}));
  CAPTURE(text);
  auto study = study_of(gas(dimensions, text, walls) + Keys{{"dynamics.precision", "double"}});
  study.system.start = started(study)->configuration();
  const sampling::Field field = physics::check(study);
  physics::Formula formula(text, dimensions);
  const auto exact = [&](double theta, double phi, double z) {
    return formula(theta, phi, z) + (study.walls.exist() ? lj93(z) + lj93(8 - z) : 0);
  };
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    const auto rows = physics::forces_at_start(study, field);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const double* row = study.system.start->row(i);
      const double theta = study.system.dimensions == 2 ? pi / 2 : std::acos(row[5]), h = 1e-6;
      const double phi = study.system.dimensions == 2 ? row[2] : std::atan2(row[4], row[3]),
                   z = row[field.axis];
      const auto near = [](double value, double margin) {
        return Approx(value).epsilon(0).margin(margin);
      };
      REQUIRE(rows[i][0] == near(exact(theta, phi, z), 1e-9));
      REQUIRE(field.potential(z, physics::unit_vector(theta, phi)) == near(rows[i][0], 1e-11));
      REQUIRE(rows[i][1 + field.axis] ==
              near((exact(theta, phi, z - h) - exact(theta, phi, z + h)) / (2 * h), 1e-6));
      REQUIRE(rows[i].back() ==
              near((exact(theta, phi - h, z) - exact(theta, phi + h, z)) / (2 * h), 1e-6));
    }
  }

  sampling::Field stored;
  std::vector<double> numbers = field.height_numbers();
  CHECK(stored.set_height_numbers(numbers));
  CHECK(stored == field);
  numbers.pop_back();
  CHECK(!stored.set_height_numbers(numbers));
}

TEST_CASE("contact walls repel the nearest point of a body") {
  const Keys walls{
      {"walls.potential", "contact"}, {"walls.epsilon", "0.6"}, {"walls.sigma", "0.9"}};
  const double gap = 0.8, expected = 0.6 * (std::pow(0.9 / gap, 12) - std::pow(0.2, 12));
  for (const double angle : {0.0, 0.4, 1.9, -2.8}) {
    double corner = 0, rim = 0;
    for (const double along : {-5, 5}) {
      for (const double across : {-1, 1})
        corner = std::max(corner, along * std::sin(angle) + across * std::cos(angle));
    }
    for (double t = 0; t < 2 * pi; t += 1e-4) {
      rim =
          std::max(rim, 1.5 * std::cos(t) * std::cos(angle) + 0.5 * std::sin(t) * std::sin(angle));
    }
    CHECK(energy_of(dilute_keys + walls, {7, corner + gap, angle}) == Approx(expected));
    CHECK(energy_of(gay_berne_keys + walls, {1, 2, 25 - rim - gap, 0, std::sin(angle),
                                             std::cos(angle)}) == Approx(expected));
  }
}

TEST_CASE("no pair meets through the walls") {
  const Keys keys =
      gay_berne_keys +
      Keys{{"walls.potential", "lj93"}, {"walls.cutoff", "0.9"}, {"system.box", "9 9 6.1"}};
  auto study = study_of(keys + Keys{{"system.particles", "2"}});
  study.system.start = {3, {1, 1, 1, 0, 0, 1, 1, 1, 5.1, 0, 0, 1}};
  CHECK(physics::forces_at_start(study, physics::check(study))[0][0] == 0);
}

TEST_CASE("an ideal gas follows Boltzmann in height and tilt under every method") {
  for (const auto& [dimensions, text] :
       {std::pair{2, "0.3*y+2*exp(-y/2)*uy^2"}, {3, "0.3*z+2*exp(-z/2)*uz^2"}}) {
    physics::Formula formula(text, dimensions);
    std::array<double, 4> exact{};  // the norm, then z, tilt and their product
    for (double z = 0.3; z < 7.7; z += 0.01) {
      for (int k = 0; k < 400; ++k) {
        const double angle = pi * (k + 0.5) / 400, tilt = std::pow(std::cos(angle), 2);
        const double v =
            dimensions == 2 ? formula(pi / 2, pi / 2 - angle, z) : formula(angle, 0, z);
        const double weight =
            std::exp(-(v + lj93(z) + lj93(8 - z)) / 0.7) * (dimensions == 2 ? 1 : std::sin(angle));
        exact = {exact[0] + weight, exact[1] + weight * z, exact[2] + weight * tilt,
                 exact[3] + weight * z * tilt};
      }
    }
    for (const Keys& method : every_method) {
      const Keys keys = gas(dimensions, text, "lj93") + with_step(method, "0.0125", "5e-4");
      CAPTURE(keys);
      const std::string& name = method.at("dynamics.method");
      const int steps = name == "brownian" ? 1'000'000 : (name == "monte-carlo" ? 16'000 : 200'000);
      const auto found = estimates(
          study_of(keys), steps, steps / 3200,
          [last = dimensions - 1](const sampling::Frame& frame) {
            std::vector<double> means(3);
            for (std::size_t i = 0; i < frame.size(); ++i) {
              const double z = frame.position[last][i], tilt = std::pow(frame.u[last][i], 2);
              means = {means[0] + z / 61, means[1] + tilt / 61, means[2] + z * tilt / 61};
            }
            return means;
          });
      check_agreement(found[0], {exact[1] / exact[0]}, 0.06);
      check_agreement(found[1], {exact[2] / exact[0]}, 0.005);
      check_agreement(found[2], {exact[3] / exact[0]}, 0.04);
    }
  }
}

TEST_CASE("the force on a wall balances the normal pressure") {
  const Keys keys =
      gay_berne_keys + Keys{{"system.particles", "100"},    {"system.box", "8 8 7"},
                            {"system.temperature", "1.25"}, {"walls.potential", "lj93"},
                            {"walls.epsilon", "0.6"},       {"walls.sigma", "0.9"},
                            {"sampling.layers", "4"}};
  for (const Keys& method : {every_method[1], every_method[4]}) {
    const bool sweeps = method.at("dynamics.method") == "monte-carlo";
    const auto found =
        estimates(study_of(keys + with_step(method, "4e-3", "")), sweeps ? 6400 : 32'000,
                  sweeps ? 2 : 10, [](const sampling::Frame& frame) {
                    double force = 0;
                    for (const double z : frame.position[2]) {
                      for (const double d : {z, 7 - z})
                        force += (lj93(d - 1e-6) - lj93(d + 1e-6)) / 2e-6 / 2;
                    }
                    return std::vector{force / 64 - frame.pressure.value(), frame.pressure.value()};
                  });
    check_agreement(found[0], {}, 0.06 * found[1].mean);
  }
}

TEST_CASE("random starts fit into a slit that is narrower than a body is long") {
  for (const Keys& system :
       {dilute_keys + Keys{{"system.box", "300 7"}, {"system.particles", "30"}},
        gay_berne_keys + Keys{{"system.box", "20 20 2.9"}, {"system.particles", "70"}}}) {
    for (const char* walls : {"lj93", "contact"}) {
      const Keys keys = system + Keys{{"walls.potential", walls}, {"dynamics.method", "md"}};
      CAPTURE(keys);
      CHECK_NOTHROW(started(study_of(keys))->advance(300));
    }
  }
}

TEST_CASE("too long a step cannot carry a body through a wall") {
  const auto study = study_of(gas(3, "z", "lj93") + Keys{{"dynamics.time-step", "0.5"}});
  CHECK_THROWS_WITH(started(study)->advance(1000), says("wall") && says("dynamics.time-step"));
}

TEST_CASE("walls, heights and pressures that mean nothing are refused by name") {
  const auto refused = [](const Keys& keys, const char* key, const char* reason) {
    CAPTURE(keys);
    CHECK_THROWS_AS(physics::check(study_of(keys)), support::InputError);
    CHECK_THROWS_WITH(physics::check(study_of(keys)), says(key) && says(reason));
  };
  const Keys pressure{{"system.pressure", "1"}}, contact{{"walls.potential", "contact"}};
  refused(gas(3, "z", "none"), "system.field", "walls.potential");
  refused(gas(3, "abs(z-4)", "lj93"), "system.field", "not smooth");
  refused(gas(3, "1/z", "lj93"), "system.field", "not finite");
  refused(gas(3, "y", "lj93"), "system.field", "is unknown");
  refused(gas(2, "y*ux", "lj93") + Keys{{"sampling.symmetry", "head-tail"}}, "system.field",
          "polar");
  refused(gas(3, "0", "lj93") + pressure, "system.pressure", "sampling.layers");
  refused(gas(3, "z", "lj93") + pressure + Keys{{"sampling.layers", "0"}}, "system.pressure",
          "system.field");
  refused(gas(3, "0", "lj93") + Keys{{"walls.cutoff", "0.1"}}, "walls.cutoff", "repulsion");
  refused(gas(3, "0", "lj93") + Keys{{"sampling.layers", "200000"}}, "sampling.layers", "limit");
  refused(gas(3, "0", "lj93") + Keys{{"system.box", ""}}, "system.box", "required");
  refused(gay_berne_keys + pressure + Keys{{"gay-berne.shift", "false"}}, "system.pressure",
          "gay-berne.shift");
  refused(dilute_keys + contact + Keys{{"system.box", "1000 3"}}, "system.box", "no body fits");
  CHECK_THROWS_WITH(energy_of(dilute_keys + contact, {5, 250, 0}),
                    says("system.start") && says("outside the walls"));
  CHECK_THROWS_WITH(energy_of(dilute_keys + contact, {5, 3, 1.5}),
                    says("system.start") && says("inside a wall"));
}
