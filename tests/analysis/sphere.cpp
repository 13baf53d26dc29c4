#include "statistics/estimators/sphere_grid.hpp"
#include "tables.hpp"

using namespace tables;

namespace {

// V = -0.3 (2 z² - 1) + 0.4 (x² - y²) + 0.5 x y - 0.6 x z + 0.2 y z
Rotors tilted_biaxial(int degree) {
  return {.dimensions = 3,
          .degree = degree,
          .particles = 10,
          .samples = Edges(10, 500),
          .shortest = 5,
          .field = {{{0, 2, -0.3}, {2, 0, 0.4, 0.25}, {1, 1, -0.6, 0.2}}}};
}

// exp(-V/kT) at the grid's points, normalised by the midpoint rule on a fine one.
Vector boltzmann_at(const Rotors& rotors, const SphereGrid& grid) {
  const auto values = [&](const SphereGrid& points) {
    Vector f;
    for (std::size_t k = 0; k < points.theta.size(); ++k) {
      const auto u = direction(points.theta[k], points.phi[k]);
      f.push_back(std::exp(-rotors.field.potential(u) / rotors.temperature));
    }
    return f;
  };
  const SphereGrid fine(0, 400, 40);
  return scaled(values(grid), 1 / sum_of_products(values(fine), fine.measure));
}

}  // namespace

TEST_CASE("the whole sphere follows a tilted biaxial field") {
  Rotors rotors = tilted_biaxial(10);
  if (GENERATE(false, true)) {
    rotors.symmetry = Symmetry::polar;
    rotors.field.terms.push_back({1, 0, 0.1, -0.2});
  }
  const auto data = rotors.run(1);
  const Vector truth = boltzmann_at(rotors, SphereGrid(0, 5, 7));
  const Table found = table("profile", data, {{"sphere", "5,7"}});
  CHECK(curves(found).size() == 3);
  CHECK(found.warnings.empty());
  for (const auto& [name, value, se] : curves(found)) {
    CAPTURE(name);
    CHECK(sum_of(se) < 0.06 * sum_of(value));
    for (std::size_t k = 0; k < truth.size(); ++k) check_agrees({value[k], se[k]}, truth[k]);
  }
  CHECK_THAT(lines(table("profile", data).notes), says("depends on the azimuth"));

  // Σ Y² over a degree is (2l + 1) / 4π everywhere, which gives counting's Δ.
  const SphereGrid fine(0, 200, 40);
  const Vector f = boltzmann_at(rotors, fine);
  const int harmonics = rotors.symmetry == Symmetry::polar ? 121 : 66;
  const double expected =
      (harmonics * std::numbers::inv_pi / 4 - overlap(f, f, fine.measure)) / 500;
  for (const char* reference : {"exact", "self"}) {
    const Table errors =
        table("error", data, {{"reference", reference}, {"time", "5"}, {"sphere", ""}});
    check_agrees(delta(errors, "counting", 5), expected);
    CHECK(delta(errors, "torque", 5).value < expected / 10);
    CHECK(delta(errors, "spectral", 5).value < delta(errors, "torque", 5).value);
  }
}

TEST_CASE("the order tensor and its eigenvalues are those of the field") {
  const Rotors rotors = tilted_biaxial(2);
  const SphereGrid fine(0, 400, 40);
  const Vector f = boltzmann_at(rotors, fine);
  std::array<Rotors::Vec3, 3> q{};
  for (std::size_t k = 0; k < f.size(); ++k) {
    const auto u = direction(fine.theta[k], fine.phi[k]);
    for (int i = 0; i < 9; ++i) {
      q[i / 3][i % 3] +=
          f[k] * fine.measure[k] * (1.5 * u[i / 3] * u[i % 3] - (i % 4 == 0 ? 0.5 : 0));
    }
  }
  const auto [low, middle, high] = eigenpairs(q);
  const bool prolate = high.value > -low.value;
  const auto data = rotors.run(2);
  const Table found = table("summary", data);
  for (const std::string suffix : {"", "_torque"}) {
    for (int i = 0; i < 3; ++i) {
      for (int j = i; j < 3; ++j) {
        check_agrees(row(found, std::string{'q', '_', "xyz"[i], "xyz"[j]} + suffix), q[i][j]);
      }
    }
    check_agrees(row(found, "nematic_order" + suffix), prolate ? high.value : low.value);
    check_agrees(row(found, "biaxiality" + suffix),
                 std::abs(middle.value - (prolate ? low : high).value));
    CHECK(row(found, "biaxiality" + suffix).se < 0.01);
  }
  CHECK(std::abs(row(found, "director_z").value) ==
        Approx(std::abs((prolate ? high : low).vector[2])).margin(0.03));
  CHECK_THAT(lines(found.warnings), says("degree 2 is too low"));
}

TEST_CASE("the histogram of theta shows too low a degree where the harmonics cannot") {
  Rotors rotors = tilted_biaxial(2);
  rotors.field.terms = {{0, 4, 0.7}, {0, 2, 0.4}};  // P4, and no P2
  const auto data = rotors.run(3);
  CHECK_THAT(lines(table("summary", data).warnings), says("too low"));
  const auto plain = Rotors{.dimensions = 3, .samples = {5}}.run(1);
  CHECK_THROWS_WITH(table("profile", plain, {{"sphere", "2,2"}}), says("sampling.degree"));
}
