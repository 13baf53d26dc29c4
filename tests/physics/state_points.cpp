// Density, aligned starts, the pressure and constant pressure.
#include "estimates.hpp"
#include "physics/forces.hpp"

namespace {

using namespace torsamp;

const Keys nematic_keys{{"system.model", "gay-berne"},
                        {"system.particles", "500"},
                        {"system.density", "0.35"},
                        {"system.temperature", "1.25"}};
const Keys disc_keys = nematic_keys + Keys{{"system.density", "2.6"},
                                           {"gay-berne.elongation", "0.345"},
                                           {"gay-berne.well-width", "0.345"},
                                           {"gay-berne.depth-ratio", "0.2"},
                                           {"gay-berne.mu", "1"},
                                           {"gay-berne.nu", "2"},
                                           {"gay-berne.cutoff", "1.6"}};

double density_of(const sampling::Frame& frame) { return frame.size() / frame.box.volume(); }

/// The energy of the study's start, with the axes from `first` on scaled to that much more volume.
double energy_after_growth(study::Study study, int first, double growth) {
  auto& start = study.system.start.value();
  for (int axis = first; axis < start.dimensions; ++axis) {
    const double factor = std::exp(growth / (start.dimensions - first));
    study.system.box[axis] *= factor;
    for (std::size_t k = axis; k < start.values.size(); k += start.columns())
      start.values[k] *= factor;
  }
  double energy = 0;
  for (const auto& row : physics::forces_at_start(study, physics::check(study))) energy += row[0];
  return energy;
}

}  // namespace

TEST_CASE("the pressure is N kT / V less the slope of the energy by the volume") {
  std::vector<Keys> systems{disc_keys + Keys{{"system.particles", "100"}, {"system.density", "2"}}};
  for (const study::Model& model : smooth_models()) {
    if (model.offers != study::Offers::nothing) systems.push_back(sample_system(model));
  }
  for (const Keys& system : systems) {
    for (const char* walls : {"none", "lj93", "contact"}) {
      const Keys keys = system + Keys{{"walls.potential", walls},
                                      {"walls.sigma", "0.3"},
                                      {"dynamics.method", "monte-carlo"},
                                      {"dynamics.precision", "double"}};
      CAPTURE(keys);
      auto study = study_of(keys);
      study.system.start = started(study)->configuration();
      const int first = study.walls.exist() ? study.system.dimensions - 1 : 0;
      const double h = 1e-7, ideal = study.system.particles * study.system.temperature;
      const double slope =
          (energy_after_growth(study, first, h) - energy_after_growth(study, first, -h)) / (2 * h);
      const double expected = (ideal - slope) / physics::box_of(study).volume();
      study.dynamics = {.time_step = 1e-5};
      for (const std::string& target : physics::simd_targets()) {
        const OnTarget on(target);
        for (const auto precision : {study::Precision::full, study::Precision::mixed}) {
          study.dynamics.precision = precision;
          const double tolerance = precision == study::Precision::full ? 1e-6 : 3e-4;
          CHECK(started(study)->observe().pressure.value() == Approx(expected).epsilon(tolerance));
        }
      }
    }
  }
}

TEST_CASE("an ideal gas at constant pressure obeys its law under every method") {
  for (const char* model : {"ideal-2d", "ideal-3d"}) {
    for (const Keys& method : every_method) {
      // With three particles, a weight that is wrong by one power of V is wrong by a quarter.
      const Keys keys = with_step(method, "0.02", "0.02") + Keys{{"system.model", model},
                                                                 {"system.particles", "3"},
                                                                 {"system.box", "5"},
                                                                 {"system.temperature", "0.7"},
                                                                 {"system.pressure", "0.2"}};
      CAPTURE(keys);
      const auto found = estimates(study_of(keys), 400'000, 40, [](const sampling::Frame& frame) {
        return std::vector{density_of(frame), frame.box.volume(), frame.pressure.value()};
      });
      check_agreement(found[0], {0.2 / 0.7}, 0.012);
      check_agreement(found[1], {(3 + 1) * 0.7 / 0.2}, 0.5);
      check_agreement(found[2], {0.2}, 0.008);
    }
  }
}

TEST_CASE("constant pressure returns the density that gave that pressure") {
  const auto measure = [](const sampling::Frame& frame) {
    return std::vector{density_of(frame), frame.pressure.value()};
  };
  for (const char* walls : {"none", "contact"}) {
    const Keys system =
        dilute_keys + Keys{{"rectangles.length", "2"},    {"rectangles.width", "1"},
                           {"system.particles", "48"},    {"system.box", "26"},
                           {"system.temperature", "1.3"}, {"walls.potential", walls}};
    const auto fixed =
        estimates(study_of(system + with_step(every_method[0], "4e-3", "")), 200'000, 10, measure);
    for (const Keys& method : every_method) {
      const Keys keys = system + with_step(method, "4e-3", "1e-4") +
                        Keys{{"system.pressure", fmt::format("{}", fixed[1].mean)}};
      CAPTURE(keys);
      const bool sweeps = method.at("dynamics.method") == "monte-carlo";
      const auto found =
          estimates(study_of(keys), sweeps ? 16'000 : 160'000, sweeps ? 2 : 10, measure);
      check_agreement(found[1], {fixed[1].mean}, 0.03 * fixed[1].mean);
      // Brownian dynamics is too slow to sample the density here. The ensembles differ by 1/N of
      // it.
      if (method.at("dynamics.method") == "brownian") continue;
      check_agreement(found[0], {fixed[0].mean, fixed[0].mean / 48 / 4.5}, 0.015 * fixed[0].mean);
    }
  }
}

TEST_CASE("a box that shrinks to the cutoff stops the replica") {
  const auto simulation = started(study_of(dilute_keys + Keys{{"system.particles", "4"},
                                                              {"system.pressure", "1"},
                                                              {"dynamics.method", "monte-carlo"}}));
  CHECK_THROWS_WITH(simulation->advance(10'000), says("system.pressure") && says("cutoff"));
}

TEST_CASE("the density sets the box's size, and the box its proportions") {
  const auto study = study_of(nematic_keys + Keys{{"system.box", "1 1 2"}});
  const auto [x, y, z] = study.system.box;
  CHECK(500 / (x * y * z) == Approx(0.35).epsilon(1e-14));
  CHECK((x == y && z == 2 * x));
  const ScratchFolder folder;
  CHECK(study::read_study(folder.write("s.ini", study.resolved), {}, physics::models()).physics ==
        study.physics);
  CHECK(study_of(dilute_keys + Keys{{"system.box", "100"}}).physics ==
        study_of(dilute_keys).physics);
}

TEST_CASE("aligned starts reach densities near close packing, for any count") {
  for (const Keys& system :
       {nematic_keys + Keys{{"system.density", "0.4"}}, disc_keys + Keys{{"system.density", "3.3"}},
        nematic_keys + Keys{{"walls.potential", "contact"}, {"system.density", "0.25"}},
        dilute_keys + Keys{{"system.density", "0.027"}},
        dilute_keys + Keys{{"system.density", "0.025"}, {"walls.potential", "contact"}}}) {
    for (const char* particles : {"256", "333", "500", "1001"}) {
      const Keys keys = system + Keys{{"system.start", "aligned"},
                                      {"system.particles", particles},
                                      {"dynamics.method", "md"}};
      CAPTURE(keys);
      const auto study = study_of(keys);
      const auto simulation = started(study);
      const sampling::Frame& frame = simulation->observe();
      CHECK(std::ranges::min(frame.u[study.system.dimensions == 2 ? 0 : 2]) == Approx(1));
      CHECK(frame.energy / frame.size() < 15);
      CHECK_NOTHROW(simulation->advance(50));
    }
  }
  CHECK_THROWS_WITH(physics::check(study_of(nematic_keys + Keys{{"system.start", "aligned"},
                                                                {"system.density", "0.8"}})),
                    says("system.start") && says("lattice"));
}

TEST_CASE("the wells of discs are as wide as well-width says") {
  auto study =
      study_of(disc_keys + Keys{{"gay-berne.shift", "false"}, {"dynamics.precision", "double"}});
  study.system.particles = 2;
  const double kappa = 0.345, well = kappa * (std::pow(2, 1.0 / 6) - 1);
  const double edge_on = std::pow((kappa * kappa + 1) / (2 * kappa), 2);
  for (const auto& [x, z, depth] :
       {std::array{1 + well, 0.0, edge_on}, {0, kappa + well, 5 * edge_on}}) {
    study.system.start = {3, {x, 0, z, 0, 0, 1, 0, 0, 0, 0, 0, 1}};
    const auto rows = physics::forces_at_start(study, {});
    CHECK(2 * rows[0][0] == Approx(-depth).epsilon(1e-12));
    CHECK(std::hypot(rows[0][1], rows[0][2], rows[0][3]) < 1e-9);
  }
  const Keys wide = gay_berne_keys + Keys{{"gay-berne.sigma", "1.2"}};
  CHECK(study_of(wide + Keys{{"gay-berne.well-width", "1.2"}}).physics == study_of(wide).physics);
}
