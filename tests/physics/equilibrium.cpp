// Every sampler against closed forms and against Monte Carlo, which uses no forces.
#include <array>
#include <numbers>
#include <span>

#include "estimates.hpp"
#include "physics/field/formula.hpp"

namespace {

using namespace torsamp;

struct Averages {
  Estimate pair_energy, field_energy;
  Estimate imbalance;  // ⟨t·Rg⟩ - λ kT ⟨g⟩ for g = cos 2φ or P2, which is 0 in equilibrium
};

Averages averages(const study::Study& study, int steps, int interval) {
  const sampling::Field field = physics::check(study);
  const double kt = study.system.temperature;
  const auto found = estimates(study, steps, interval, [&](const sampling::Frame& frame) {
    std::vector<double> means{frame.energy, 0, 0};
    for (std::size_t i = 0; i < frame.size(); ++i) {
      const auto [x, y, z] = sampling::at(frame.u, i);
      const auto t = [&](int axis) { return frame.internal[axis][i] + frame.external[axis][i]; };
      means[1] += field.potential(sampling::at(frame.u, i));
      means[2] += study.system.dimensions == 2
                      ? -4 * x * y * t(2) - 4 * kt * (x * x - y * y)
                      : 3 * z * (y * t(0) - x * t(1)) - 6 * kt * (1.5 * z * z - 0.5);
    }
    for (double& mean : means) mean /= frame.size();
    return means;
  });
  return {found[0], found[1], found[2]};
}

Estimate boltzmann_field_energy(const study::Study& study) {
  const int dimensions = study.system.dimensions, rings = dimensions == 2 ? 1 : 400;
  physics::Formula formula(study.system.field, dimensions);
  double total = 0, energy = 0;
  for (int ring = 0; ring < rings; ++ring) {
    const double theta = std::numbers::pi * (ring + 0.5) / rings;
    for (int k = 0; k < 100; ++k) {
      const double v = formula(theta, 2 * std::numbers::pi * k / 100);
      const double weight = std::sin(theta) * std::exp(-v / study.system.temperature);
      total += weight;
      energy += weight * v;
    }
  }
  return {energy / total, 0};
}

}  // namespace

TEST_CASE("free rotors follow Boltzmann under every method") {
  for (const Keys& system :
       {Keys{{"system.model", "ideal-2d"}, {"system.field", "-1.5*cos(phi-0.3)^2+0.8*uy"}},
        Keys{{"system.model", "ideal-3d"},
             {"system.field", "-2*(0.6*ux+0.8*uz)^2+uy*uz+0.7*ux"}}}) {
    for (const Keys& method : every_method) {
      const Keys keys =
          with_step(system + method, "0.02", "2e-3") + Keys{{"system.particles", "203"},
                                                            {"system.temperature", "0.7"},
                                                            {"sampling.symmetry", "polar"}};
      CAPTURE(keys);
      const auto study = study_of(keys);
      const Averages found = averages(study, 96'000, 100);
      check_agreement(found.field_energy, boltzmann_field_energy(study), 0.012);
      check_agreement(found.imbalance, {}, 0.03);
    }
  }
}

TEST_CASE("a strong thermostat or friction adds no bias of first order in the step") {
  for (const char* model : {"ideal-2d", "ideal-3d"}) {
    for (const char* method : {"md", "langevin"}) {
      const Keys keys{{"system.model", model},
                      {"system.particles", "203"},
                      {"system.field", "-2*ux^2"},
                      {"system.temperature", "0.7"},
                      {"dynamics.method", method},
                      {"dynamics.time-step", "0.04"},
                      {"dynamics.rotational-friction", "5"},
                      {"dynamics.thermostat-time", "0.2"}};
      CAPTURE(keys);
      const auto study = study_of(keys);
      check_agreement(averages(study, 192'000, 20).field_energy, boltzmann_field_energy(study),
                      0.002);
    }
  }
}

TEST_CASE("Leimkuhler and Matthews' scheme has less bias than Euler's at four times the step") {
  for (const char* model : {"ideal-2d", "ideal-3d"}) {
    const auto bias = [&](const char* scheme, const char* step) {
      const auto study = study_of({{"system.model", model},
                                   {"system.particles", "256"},
                                   {"system.field", "-10*ux^2"},
                                   {"dynamics.method", "brownian"},
                                   {"dynamics.scheme", scheme},
                                   {"dynamics.time-step", step}});
      const Estimate found = averages(study, 16'000, 20).field_energy;
      return Estimate{std::abs(found.mean - boltzmann_field_energy(study).mean), found.se};
    };
    const Estimate euler = bias("euler", "0.01"), longer = bias("leimkuhler-matthews", "0.04");
    CHECK(euler.mean - longer.mean > 4.5 * std::hypot(euler.se, longer.se));
  }
}

TEST_CASE("every method and model agrees with Monte Carlo and balances its torques") {
  for (const study::Model& model : smooth_models()) {
    if (model.offers == study::Offers::nothing) continue;
    const Keys system = sample_system(model) +
                        Keys{{"system.field", model.dimensions == 2 ? "-2*ux^2" : "-2*uz^2"}};
    const Averages expected =
        averages(study_of(with_step(system + every_method.back(), "", "")), 32'000, 5);
    check_agreement(expected.imbalance, {}, 0.2);
    for (const Keys& method : std::span(every_method).first(4)) {
      const bool slow = method.at("dynamics.method") == "brownian";
      Keys keys = with_step(system + method, "4e-3", "1e-4");
      if (slow) keys["dynamics.rotational-friction"] = "2.6";  // or Euler's scheme may blow up
      CAPTURE(keys);
      const Averages found = averages(study_of(keys), slow ? 320'000 : 96'000, slow ? 50 : 10);
      check_agreement(found.pair_energy, expected.pair_energy, 0.02);
      check_agreement(found.imbalance, {}, 0.2);
    }
  }
}

TEST_CASE("the thermostat of molecular dynamics is canonical, even for two bodies") {
  for (const Keys& system : {dilute_keys, gay_berne_keys}) {
    const auto study = study_of(system + Keys{{"system.particles", "2"},
                                              {"system.temperature", "1.3"},
                                              {"dynamics.method", "md"},
                                              {"dynamics.time-step", "4e-3"},
                                              {"dynamics.thermostat-time", "0.04"}});
    const int dimensions = study.system.dimensions, samples = 10'000;
    const double inertia = physics::make_kernel(study)->shape().inertia;
    const auto simulation = started(study);
    std::array<double, 2> mean{}, square{};  // of twice one body's energy of flight and of spin
    for (int sample = 0; sample < samples; ++sample) {
      simulation->advance(100);
      const std::vector<double> v = simulation->save().at("velocities");
      std::array<double, 2> twice{};
      for (int c = 0; c < std::ssize(v) / 2; ++c) {
        twice[c >= dimensions] += (c < dimensions ? 1 : inertia) * v[c] * v[c] / 1.3;
      }
      for (int k : {0, 1})
        mean[k] += twice[k] / samples, square[k] += twice[k] * twice[k] / samples;
    }
    for (int k : {0, 1}) {
      const double n = dimensions - k;  // degrees of freedom of a χ² distribution
      CHECK(std::abs(mean[k] - n) < 4.5 * std::sqrt(2 * n / samples));
      CHECK(std::abs(square[k] - n * (n + 2)) <
            4.5 * std::sqrt(8 * n * (n + 2) * (n + 3) / samples));
    }
  }
}

TEST_CASE("free bodies move as fast as their friction and inertia say") {
  const double kt = 1.3, time = 0.5, friction = 1.4, rotational_friction = 0.8;
  const double inertia = (10 * 10 + 2 * 2) / 12.0;
  for (const Keys& method : std::span(every_method).first(4)) {
    Keys keys =
        with_step(dilute_keys + method, "0.005", "0.001") + Keys{{"system.particles", "8000"},
                                                                 {"system.box", "5e4 5e4"},
                                                                 {"system.temperature", "1.3"}};
    const std::string& name = method.at("dynamics.method");
    if (name == "md") keys["dynamics.thermostat-time"] = "1e9";
    CAPTURE(keys);
    const auto study = study_of(keys);
    const auto simulation = started(study);
    const std::vector<double> before = simulation->configuration().values;
    simulation->advance(std::lround(time / study.dynamics.time_step));
    const std::vector<double> after = simulation->configuration().values;
    for (int column = 0; column < 3; ++column) {
      double spread = 0;
      for (std::size_t k = column; k < after.size(); k += 3) {
        const double period = column < 2 ? 5e4 : 2 * std::numbers::pi;
        spread += std::pow(std::remainder(after[k] - before[k], period), 2) / 8000;
      }
      const double mass = column < 2 ? 1 : inertia,
                   gamma = column < 2 ? friction : rotational_friction;
      const double memory =
          name == "brownian" ? 0 : mass / gamma * -std::expm1(-gamma * time / mass);
      const double expected =
          name == "md" ? kt / mass * time * time : 2 * kt / gamma * (time - memory);
      CHECK(spread == Approx(expected).epsilon(4.5 * std::sqrt(2.0 / 8000)));
    }
  }
}
