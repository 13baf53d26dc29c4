#include "physics/forces.hpp"

#include <algorithm>
#include <complex>
#include <numbers>
#include <random>

#include "studies.hpp"
#include "support/csv.hpp"

namespace {

using namespace torsamp;
using Rows = std::vector<std::vector<double>>;

Rows forces_of(study::Study study, const study::Configuration& configuration) {
  study.system.start = configuration;
  study.system.particles = std::ssize(configuration);
  return physics::forces_at_start(study, physics::check(study));
}

double total_energy(const study::Study& study, const sampling::Field& field) {
  double energy = 0;
  for (const auto& row : physics::forces_at_start(study, field)) energy += row[0];
  return energy;
}

/// The largest error in any column, over the largest value in that column.
double mismatch(const Rows& found, const Rows& expected) {
  REQUIRE(found.size() == expected.size());
  double worst = 0;
  for (std::size_t column = 0; column < expected[0].size(); ++column) {
    double error = 0, largest = 1e-300;
    for (std::size_t i = 0; i < found.size(); ++i) {
      REQUIRE(std::isfinite(found[i][column]));
      error = std::max(error, std::abs(found[i][column] - expected[i][column]));
      largest = std::max(largest, std::abs(expected[i][column]));
    }
    worst = std::max(worst, error / largest);
  }
  return worst;
}

struct Reference {
  Keys keys;
  study::Configuration configuration;
  Rows rows;

  Reference(Keys study_keys, const std::string& model, const std::string& variant)
      : keys(std::move(study_keys)) {
    const std::string stem = TORSAMP_TESTS_DIR "/reference/" + model;
    configuration =
        study::read_configuration(stem + "-configuration.csv", model == "rectangles" ? 2 : 3);
    const support::Csv csv(stem + "-forces" + variant + ".csv");
    rows.resize(configuration.size());
    for (const std::string& name : csv.names()) {
      const std::vector<double> column = csv.column(name);
      for (std::size_t i = 0; i < rows.size(); ++i) rows[i].push_back(column[i]);
    }
  }
};

std::vector<Reference> references() {
  return {{dilute_keys, "rectangles", ""},
          {gay_berne_keys, "gay-berne", "-shifted"},
          {gay_berne_keys + Keys{{"gay-berne.shift", "false"}}, "gay-berne", "-truncated"}};
}

/// Moves particle i along a force's axis or about a torque's, by the column of the table of forces.
void displace(study::Configuration& configuration, std::size_t i, int column, double step) {
  double* row = &configuration.values[i * configuration.columns()];
  if (column <= 3) {
    row[column - 1] += step;
    return;
  }
  double &p = row[3 + (column - 3) % 3], &q = row[3 + (column - 2) % 3];
  q = std::sin(step) * std::exchange(p, std::cos(step) * p - std::sin(step) * q) +
      std::cos(step) * q;
}

/// The least distance between two rectangles, over all 32 pairs of a corner and an edge.
double gap_between(const double* a, const double* b, double length, double width) {
  using Point = std::complex<double>;
  const auto corner = [&](const double* body, int k) {
    const Point local(k % 4 < 2 ? length / 2 : -length / 2,
                      (k + 1) % 4 < 2 ? width / 2 : -width / 2);
    return Point(body[0], body[1]) + local * std::polar(1.0, body[2]);
  };
  double least = HUGE_VAL;
  for (int k = 0; k < 32; ++k) {
    if (k == 16) std::swap(a, b);
    const Point start = corner(b, k), edge = corner(b, k + 1) - start, p = corner(a, k / 4) - start;
    least = std::min(least, std::abs(p - std::clamp((p / edge).real(), 0.0, 1.0) * edge));
  }
  return least;
}

}  // namespace

TEST_CASE("forces match the reference on every target") {
  for (const Reference& reference : references()) {
    for (const std::string& target : physics::simd_targets()) {
      const OnTarget on(target);
      for (const auto& [precision, tolerance] : {std::pair{"double", 1e-9}, {"mixed", 3e-4}}) {
        CAPTURE(reference.keys, target, precision);
        const auto study = study_of(reference.keys + Keys{{"dynamics.precision", precision}});
        CHECK(mismatch(forces_of(study, reference.configuration), reference.rows) < tolerance);
      }
    }
  }
}

TEST_CASE("mixed precision holds in a box of over a hundred copies") {
  for (const Reference& reference : references()) {
    auto study = study_of(reference.keys);
    const int dimensions = study.system.dimensions, side = dimensions == 2 ? 11 : 5;
    study::Configuration tiled{dimensions, {}};
    Rows expected;
    for (int copy = 0; copy < std::pow(side, dimensions); ++copy) {
      std::vector<double> values = reference.configuration.values;
      for (int axis = 0, rest = copy; axis < dimensions; ++axis, rest /= side) {
        for (std::size_t k = axis; k < values.size(); k += tiled.columns()) {
          values[k] += rest % side * study.system.box[axis];
        }
      }
      tiled.values.insert(tiled.values.end(), values.begin(), values.end());
      expected.insert(expected.end(), reference.rows.begin(), reference.rows.end());
    }
    for (double& edge : study.system.box) edge *= side;
    CHECK(mismatch(forces_of(study, tiled), expected) < 3e-4);
  }
}

TEST_CASE("every model's forces and torques are the slopes of its energy") {
  std::vector<Keys> systems;
  for (const study::Model& model : smooth_models()) systems.push_back(sample_system(model));
  for (const study::Model& model : smooth_models()) {
    if (model.offers == study::Offers::nothing) continue;
    const char* field = model.dimensions == 2 ? "0.1*y*ux*uy" : "0.1*z*ux*uz+exp(-z)*uy";
    systems.push_back(sample_system(model) + Keys{{"walls.potential", "contact"},
                                                  {"system.field", field},
                                                  {"system.particles", "12"},
                                                  {"walls.sigma", "1.7"}});
  }
  const Keys small = gay_berne_keys + Keys{{"system.particles", "90"}, {"system.box", "8 9 10"}};
  for (const auto& [mu, nu] :
       {std::pair{"1", "3"}, {"3", "2"}, {"4", "0"}, {"0", "1"}, {"-1", "-0.5"}}) {
    systems.push_back(small + Keys{{"gay-berne.mu", mu}, {"gay-berne.nu", nu}});
  }
  systems.push_back(small + Keys{{"gay-berne.well-width", "0.6"}});
  systems.push_back(small +
                    Keys{{"gay-berne.elongation", "0.6"}, {"gay-berne.depth-ratio", "0.3"}});

  for (const Keys& keys : systems) {
    CAPTURE(keys);
    auto study = study_of(keys + Keys{{"dynamics.precision", "double"}});
    const sampling::Field field = physics::check(study);
    const study::Configuration configuration = started(study)->configuration();
    Rows exact = forces_of(study, configuration);
    CHECK(mismatch(forces_of(study_of(keys), configuration), exact) < 3e-4);

    exact.resize(12);
    Rows slopes = exact;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      for (int column = 1; column < std::ssize(slopes[i]); ++column) {
        constexpr double step = 1e-6;
        study.system.start = configuration;
        displace(*study.system.start, i, column, -step);
        const double before = total_energy(study, field);
        displace(*study.system.start, i, column, 2 * step);
        slopes[i][column] = (before - total_energy(study, field)) / (2 * step);
      }
    }
    CHECK(mismatch(slopes, exact) < 1e-5);
  }
}

TEST_CASE("Gay-Berne wells have their textbook places and depths") {
  const double sigma = 1.2, epsilon = 0.7, kappa = 2.5, ratio = 4, nu = 1.6;
  const auto study = study_of(gay_berne_keys + Keys{{"gay-berne.sigma", "1.2"},
                                                    {"gay-berne.epsilon", "0.7"},
                                                    {"gay-berne.elongation", "2.5"},
                                                    {"gay-berne.depth-ratio", "4"},
                                                    {"gay-berne.mu", "1.4"},
                                                    {"gay-berne.nu", "1.6"},
                                                    {"gay-berne.shift", "false"},
                                                    {"dynamics.precision", "double"}});
  const double well = sigma * (std::pow(2, 1.0 / 6) - 1);
  const double side = epsilon * std::pow((kappa * kappa + 1) / (2 * kappa), nu);
  const auto check = [&](std::vector<double> second, double depth) {
    second.insert(second.end(), {0, 0, 0, 0, 0, 1});
    const Rows rows = forces_of(study, {3, second});
    CHECK(2 * rows[0][0] == Approx(-depth).epsilon(1e-12));
    CHECK(std::hypot(rows[0][1], rows[0][2], rows[0][3]) < 1e-10);
  };
  check({sigma + well, 0, 0, 0, 1, 0}, epsilon);
  check({sigma + well, 0, 0, 0, 0, 1}, side);
  check({0, 0, kappa * sigma + well, 0, 0, -1}, side / ratio);
}

TEST_CASE("four corners give the same gap as all 32 distances") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const auto& [length, width] : {std::pair{10.0, 2.0}, {3.0, 3.0}, {1.0, 6.0}, {12.0, 0.1}}) {
    auto study = study_of(dilute_keys + Keys{{"rectangles.length", fmt::format("{}", length)},
                                             {"rectangles.width", fmt::format("{}", width)},
                                             {"rectangles.sigma", "1.3"},
                                             {"rectangles.epsilon", "0.6"},
                                             {"dynamics.precision", "double"}});
    study.system.particles = 2;
    int apart = 0;
    for (int trial = 0; trial < 2000; ++trial) {
      const double phi = 4 * uniform(random), reach = 0.8 * (length + width);
      const double other =
          trial % 4 == 0 ? phi + trial * std::numbers::pi / 8 : 4 * uniform(random);
      const std::vector<double> both{0,    0, phi, reach * uniform(random), reach * uniform(random),
                                     other};
      study.system.start = {2, both};
      physics::Forces forces(study, {});
      const physics::Bodies bodies(study, both);
      forces.list(bodies, 0);
      const double gap = gap_between(&both[0], &both[3], length, width);
      if (!forces.compute(bodies) || gap < 0.1) continue;
      ++apart;
      REQUIRE(total_energy(study, {}) == Approx(0.6 * std::pow(1.3 / gap, 12)).epsilon(1e-9));
    }
    CHECK(apart > 1000);
  }
}

TEST_CASE("parallel edges push with a finite force, and crossed rectangles are refused") {
  const auto study = study_of(dilute_keys);
  const Rows rows = forces_of(study, {2, {0, 0, 0, 0, 3, 0}});
  CHECK(rows[1][2] == Approx(12).epsilon(1e-4));
  CHECK(std::abs(rows[1][3]) <= 5 * 12.01);
  CHECK_THROWS_WITH(forces_of(study, {2, {50, 50, 0, 0, 0, 0, 0, 0, 1.5}}),
                    says("particle 1 overlaps"));
  CHECK_THROWS_WITH(forces_of(study_of(gay_berne_keys), {3, {0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1}}),
                    says("particle 0 overlaps"));
}

TEST_CASE("a heap of particles is refused without listing its pairs") {
  CHECK_THROWS_WITH(forces_of(study_of(dilute_keys), {2, std::vector<double>(3 * 200'000, 0.5)}),
                    says("in one place"));
}

TEST_CASE("a list in use gives the forces of a fresh one, for any count and target") {
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const Keys& system :
         {tetratic_keys + Keys{{"system.box", "23 40"}, {"system.particles", "1"}},
          tetratic_keys + Keys{{"system.box", "23 22"}, {"system.particles", "17"}},
          tetratic_keys + Keys{{"system.box", "150 130"}, {"system.particles", "700"}},
          gay_berne_keys + Keys{{"system.box", "8 8 8"}, {"system.particles", "3"}},
          gay_berne_keys + Keys{{"system.box", "18 19 17"}, {"system.particles", "200"}}}) {
      CAPTURE(target, system);
      const auto study =
          study_of(system + Keys{{"dynamics.method", "md"}, {"dynamics.time-step", "4e-3"}});
      const auto simulation = started(study);
      for (int look = 0; look < 12; ++look) {
        simulation->advance(23);
        const sampling::Frame& frame = simulation->observe();
        const Rows fresh = forces_of(study, simulation->configuration());
        double energy = 0, error = 0;
        for (std::size_t i = 0; i < fresh.size(); ++i) {
          energy += fresh[i][0];
          error = std::max(error, std::abs(fresh[i].back() - frame.internal[2][i]));
        }
        REQUIRE(frame.energy == Approx(energy).epsilon(1e-5).margin(1e-7));
        REQUIRE(error < 1e-3);
      }
    }
  }
}

TEST_CASE("cells find just the bodies within the radius") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(0, 1);
  for (int trial = 0; trial < 40; ++trial) {
    const OnTarget on(physics::simd_targets()[trial / 2 % physics::simd_targets().size()]);
    auto study = study_of(trial % 2 == 0 ? dilute_keys : gay_berne_keys);
    const int dimensions = study.system.dimensions;
    for (double& edge : study.system.box) edge = 2 + 12 * uniform(random);
    std::vector<double> rows((1 + random() % 900) * physics::coordinates_in(dimensions));
    for (double& x : rows) x = 100 * uniform(random);
    const physics::Bodies bodies(study, rows);
    physics::Cells cells;
    cells.sort(bodies, 1);

    const float radius = 0.5 + 1.5 * uniform(random);
    std::vector<std::uint32_t> found(bodies.size() + physics::max_lanes);
    for (std::size_t i = 0; i < bodies.size(); i += 7) {
      const bool later = i % 2 == 1;
      const auto end = found.begin() + cells.near(cells.slots[i], {radius, 0, later}, found.data());
      std::size_t wrong = 0;
      for (std::size_t j = 0; j < bodies.size(); ++j) {
        double r2 = 0;
        for (int axis = 0; axis < dimensions; ++axis) {
          r2 += std::pow(std::remainder(bodies[axis][i] - bodies[axis][j], bodies.box[axis]), 2);
        }
        const bool due = r2 < radius * radius && (later ? cells.slots[j] > cells.slots[i] : j != i);
        wrong += std::count(found.begin(), end, cells.slots[j]) != due &&
                 std::abs(r2 - radius * radius) > 1e-5;
      }
      REQUIRE(wrong == 0);
    }
  }
}
