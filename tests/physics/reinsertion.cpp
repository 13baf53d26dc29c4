// Monte Carlo by reinsertion, against closed forms and against local moves.
#include "estimates.hpp"

namespace {

using namespace torsamp;

const Keys local_moves{{"dynamics.method", "monte-carlo"}, {"sampling.equilibration", "1000"}};
const Keys reinsertion = local_moves + Keys{{"dynamics.moves", "reinsertion"}};

/// The pair energy, the square of ux, the height and the density, each for one body.
std::vector<Estimate> gas_averages(const Keys& keys, int sweeps) {
  const auto study = study_of(keys);
  const int last = study.system.dimensions - 1;
  return estimates(study, sweeps, 2, [&](const sampling::Frame& frame) {
    const auto size = static_cast<double>(frame.size());
    std::vector<double> means{frame.energy / size, 0, 0, frame.density().value_or(0)};
    for (const double ux : frame.u[0]) means[1] += ux * ux / size;
    for (const double height : frame.position[last]) means[2] += height / size;
    return means;
  });
}

}  // namespace

TEST_CASE("reinsertion gives one body its Boltzmann distribution, on every target") {
  // For V = -ux, ⟨ux⟩ is I1/I0 in a plane and Langevin's function in space.
  const double strength = 1 / 0.6;
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const Keys& system : {dilute_keys, gay_berne_keys}) {
      CAPTURE(target, system);
      const auto study = study_of(system + reinsertion +
                                  Keys{{"system.particles", "1"},
                                       {"system.temperature", "0.6"},
                                       {"system.field", "-ux"},
                                       {"sampling.symmetry", "polar"}});
      const double expected = study.system.dimensions == 2
                                  ? std::cyl_bessel_i(1, strength) / std::cyl_bessel_i(0, strength)
                                  : 1 / std::tanh(strength) - 1 / strength;
      const auto ux = [](const sampling::Frame& frame) { return frame.u[0]; };
      check_agreement(estimates(study, 9600, 1, ux)[0], {expected, 0}, 0.008);
    }
  }
}

TEST_CASE("reinsertion agrees with local moves, also with attraction, walls and pressure") {
  const Keys rods =
      dilute_keys +
      Keys{{"system.particles", "21"}, {"system.box", "55 60"}, {"system.field", "-ux^2"}};
  // Its wells are 4.5 kT deep, so most of its energy comes from Metropolis' test.
  const Keys sticky = gay_berne_keys + Keys{{"system.particles", "35"},
                                            {"system.box", "9 10 9"},
                                            {"system.temperature", "0.6"},
                                            {"system.field", "-ux^2"}};
  const Keys slit{{"sampling.layers", "4"}, {"walls.cutoff", "3"}};
  for (const Keys& system :
       {rods, sticky, rods + Keys{{"system.pressure", "0.004"}, {"dynamics.precision", "double"}},
        rods + slit + Keys{{"walls.potential", "contact"}, {"system.field", "0.03*y-ux^2"}},
        sticky + slit + Keys{{"walls.potential", "lj93"}, {"system.field", "0.1*z-ux^2"}}}) {
    CAPTURE(system);
    const auto found = gas_averages(system + reinsertion, 16'000);
    const auto expected = gas_averages(system + local_moves, 64'000);
    check_agreement(found[0], expected[0], 0.02 * std::abs(expected[0].mean) + 3e-4);
    check_agreement(found[1], expected[1], 0.003);
    if (system.contains("walls.potential")) check_agreement(found[2], expected[2], 0.1);
    if (system.contains("system.pressure")) check_agreement(found[3], expected[3], 2e-4);
  }
}

TEST_CASE("reinsertion takes the same path however it is cut, and on every target") {
  for (const Keys& system : {dilute_keys, gay_berne_keys + Keys{{"system.particles", "83"}}}) {
    const auto study = study_of(system + reinsertion + Keys{{"dynamics.precision", "double"}});
    const auto field = physics::check(study);
    const auto whole = started(study, 2);
    const physics::State first = whole->save();
    whole->advance(12);
    const std::vector<double> expected = whole->save().at("bodies");
    for (const std::string& target : physics::simd_targets()) {
      const OnTarget on(target);
      auto cut = physics::resume(study, field, 2, first);
      for (const int sweeps : {5, 7}) {
        cut->advance(sweeps);
        cut->observe();
        cut = physics::resume(study, field, 2, cut->save());
      }
      const std::vector<double> found = cut->save().at("bodies");
      for (std::size_t k = 0; k < found.size(); ++k)
        REQUIRE(std::abs(found[k] - expected[k]) < 1e-12);
    }
  }
}

TEST_CASE("reinsertion says when a fluid is too dense for it, or has no use for it") {
  CHECK_THROWS_WITH(started(study_of(tetratic_keys + reinsertion))->advance(1),
                    says("set dynamics.moves to local"));
  for (const Keys& keys : {Keys{{"system.model", "ideal-2d"}},
                           Keys{{"system.particles", "5001"}, {"system.box", "1e4"}},
                           Keys{{"system.model", "hard-rectangles"},
                                {"hard-rectangles.length", "2"},
                                {"hard-rectangles.width", "1"}}}) {
    CHECK_THROWS_WITH(study_of(dilute_keys + reinsertion + keys), says("dynamics.moves"));
  }
}
