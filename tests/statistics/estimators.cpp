#include <fmt/core.h>

#include "checks.hpp"

using namespace checks;

namespace {

// What an endless run would have summed, by the midpoint rule, and the true bin means.
std::pair<Block, Vector> without_noise(const Rotors& rotors) {
  const auto description = rotors.description();
  const Grid& grid = description.layout.grid;
  Block block(description.layout);
  constexpr int points = 2000;
  for (int k = 0; k < grid.bins * points; ++k) {
    const double angle = (k + 0.5) * grid.width() / points;
    const bool planar = grid.dimensions == 2;
    const auto u = planar ? Rotors::Vec3{std::cos(angle), std::sin(angle), 0} : direction(angle, 0);
    const double energy = description.field.potential(u) + rotors.mean_field.potential(u);
    const double weight = std::exp(-energy / rotors.temperature) * (planar ? 1 : std::sin(angle));
    block.orientations += weight;
    block["count"][k / points] += weight;
    block["internal"][k / points] += weight * rotors.mean_field.torque(u)[planar ? 2 : 1];
    block["external"][k / points] += weight * description.field.torque(u)[planar ? 2 : 1];
  }
  Vector truth = scaled(block["count"], 1 / block.orientations);
  for (int bin = 0; bin < grid.bins; ++bin) truth[bin] /= grid.measure(bin);
  return {block, truth};
}

}  // namespace

TEST_CASE("coarse grids leave the torque estimators far less than an error of second order") {
  Rotors rotors = in_two_fields(GENERATE(2, 3), GENERATE(Symmetry::head_tail, Symmetry::polar));
  const auto error_at = [&](int bins, Linear estimator) {
    rotors.bins = bins;
    const auto [block, truth] = without_noise(rotors);
    CHECK(largest_gap(exact_profile(rotors.truth()).values, truth) < 1e-8);
    const auto space = angle_space(rotors.description());
    const Vector error = difference(space->estimates(block).values[estimator], truth);
    return std::sqrt(overlap(error, error, space->measure));
  };
  for (const Linear estimator : {torque, torque_internal}) {
    CHECK(error_at(62, estimator) < 1e-5);
    CHECK(error_at(62, estimator) < error_at(31, estimator) / (rotors.dimensions == 2 ? 14 : 6));
  }
}

TEST_CASE("the non-negative form is normalised, and no further from any distribution") {
  std::mt19937_64 engine(3);
  const auto any = [&] { return static_cast<double>(engine() >> 11) * 0x1p-53; };
  for (int trial = 0; trial < 200; ++trial) {
    const Vector measure = measures({2 + trial % 2, Symmetry::polar, 1 + trial % 17});
    Vector truth(measure.size()), noisy(measure.size());
    for (double& value : truth) value = std::pow(any(), 4);
    for (double& value : noisy) value = any() - 0.5;
    truth = scaled(truth, 1 / sum_of_products(truth, measure));
    const double shift = (1 - sum_of_products(noisy, measure)) / sum_of(measure);
    for (double& value : noisy) value += shift;
    const Vector fixed = non_negative(noisy, measure);
    const Vector before = difference(noisy, truth), after = difference(fixed, truth);
    CHECK(std::ranges::min(fixed) >= 0);
    CHECK(sum_of_products(fixed, measure) == Approx(1).epsilon(1e-12));
    CHECK(overlap(after, after, measure) <= overlap(before, before, measure) + 1e-14);
  }
}

TEST_CASE("a weight is negative only on the evidence of many replicas, and without a gap") {
  // The variance with a weight a on counting is 1 + 0.4 a + 0.1 a², which is least at -2.
  const BandNoise firm{.noise = {{{1, 0.2, 0}, {0, 0.1, 0}}}, .draws = 1e6, .sure_draws = 1e6};
  CHECK(least_variance(firm).weights[counting] == Approx(-2).epsilon(1e-4));
  CHECK(least_variance(firm).noise == Approx(0.6));
  CHECK(best_mean(firm).weights[counting] == 0);
  BandNoise slow = firm, biased = firm;
  slow.sure_draws = 3;
  biased.bias[1][1] = 100;
  CHECK(least_variance(slow).weights[counting] == 0);
  CHECK(least_variance(biased).weights[counting] == Approx(0).margin(0.01));
}

TEST_CASE("a tabulated profile may have any grid") {
  Rotors rotors = in_two_fields(GENERATE(2, 3), GENERATE(Symmetry::head_tail, Symmetry::polar));
  const Grid grid = rotors.description().layout.grid;
  const Boltzmann factor(rotors.truth());
  const ScratchFolder folder;
  const auto read = [&](const Vector& angles, Vector values = {}) {
    for (std::size_t k = values.size(); k < angles.size(); ++k) values.push_back(factor(angles[k]));
    std::string text = "angle,f\n";
    for (std::size_t k = 0; k < angles.size(); ++k)
      text += fmt::format("{:.7f},{}\n", angles[k], values[k]);
    return read_profile(folder.write("theory.csv", text), grid).values;
  };
  const auto angles = [&](double from, double to, double power) {
    Vector made;
    for (int k = 0; k <= 80; ++k)
      made.push_back(grid.range() * std::lerp(from, to, std::pow(k / 80.0, power)));
    return made;
  };
  const Vector truth = exact_profile(rotors.truth()).values;
  CHECK(largest_gap(read(angles(0, 1, 1)), truth) < 2e-5);
  CHECK(largest_gap(read(angles(1, 0, 1.5)), truth) < 1e-4);
  CHECK(largest_gap(read(angles(-1, 1, 1)), truth) < 3e-4);
  const Grid coarse{grid.dimensions, grid.symmetry, 47};
  CHECK(largest_gap(read(centres(coarse), bin_means(coarse, factor)), truth) < 1e-4);
  CHECK_THROWS_WITH(read(angles(0, 0.5, 1)), says("leave out part of the range"));
  CHECK_THROWS_WITH(read(angles(0, 57, 1)), says("radians"));
  CHECK_THROWS_WITH(read(angles(0, 1, 1), Vector(81)), says("no distribution"));
}
