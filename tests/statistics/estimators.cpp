#include <fmt/core.h>

#include "statistics/algebra.hpp"
#include "statistics/balance.hpp"
#include "statistics/bins.hpp"
#include "statistics/blending.hpp"
#include "statistics/space.hpp"
#include "statistics/tabulated.hpp"
#include "tables.hpp"

using namespace tables;

namespace {

// A field, and a mean field with another symmetry, neither of them even in the angle.
Rotors in_two_fields(int dimensions, Symmetry symmetry) {
  Rotors rotors{dimensions, symmetry};
  const int wave = symmetry == Symmetry::polar ? 1 : 2;
  if (dimensions == 2) {
    rotors.field.terms = {{wave, 0, -0.5, 0.3}};
    rotors.mean_field.terms = {{2 * wave, 0, 0.2, -0.1}};
  } else {
    rotors.field.terms = {{0, wave, -0.5}};
    rotors.mean_field.terms = {{0, 2 * wave, 0.2}};
  }
  return rotors;
}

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

double largest_gap(const Vector& a, const Vector& b) {
  const auto [low, high] = std::ranges::minmax(difference(a, b));
  return std::max(-low, high);
}

}  // namespace

TEST_CASE("coarse grids leave the torque estimators far less than an error of second order") {
  Rotors rotors = in_two_fields(GENERATE(2, 3), GENERATE(Symmetry::head_tail, Symmetry::polar));
  const auto error_at = [&](int bins, Linear estimator) {
    rotors.bins = bins;
    const auto [block, truth] = without_noise(rotors);
    CHECK(largest_gap(exact_profile(rotors.truth()), truth) < 1e-8);
    const auto space = angle_space(rotors.description());
    const Vector error = difference(space->estimates(block).values[estimator], truth);
    return std::sqrt(overlap(error, error, space->measure));
  };
  for (const Linear estimator : {torque, torque_internal}) {
    CHECK(error_at(62, estimator) < 1e-5);
    CHECK(error_at(62, estimator) < error_at(31, estimator) / (rotors.dimensions == 2 ? 14 : 6));
  }
}

TEST_CASE("every estimator finds the distribution, and the torques balance") {
  Rotors rotors = in_two_fields(GENERATE(2, 3), GENERATE(Symmetry::head_tail, Symmetry::polar));
  rotors.bins = 200;
  rotors.kicks = 1;
  rotors.samples = {1000, 1000, 1000, 1000, 700, 1000, 1000, 1300, 1000, 1000, 3};
  const auto data = rotors.run(1);
  const Grid grid{rotors.dimensions, rotors.symmetry, 10};
  const Vector truth =
      Coarsening(measures(data.description().layout.grid), 10)(exact_profile(rotors.truth()));
  const Profile found = profile(Selection(data), {10});
  CHECK(found.curves.size() == 4);
  CHECK(found.remarks.warnings.empty());
  for (const auto& [name, value, se] : found.curves) {
    CAPTURE(name);
    CHECK(sum_of_products(value, measures(grid)) == Approx(1).epsilon(1e-12));
    CHECK(sum_of(se) < 0.04 * sum_of(value));
    for (int bin = 0; bin < 10; ++bin) check_agrees({value[bin], se[bin]}, truth[bin]);
  }

  const Profile slopes = profile(Selection(data), {10, true});
  const Profile terms = balance(Selection(data), 10);
  const Boltzmann factor(rotors.truth());
  const double norm = sum_of_products(bin_means(grid, factor), measures(grid));
  for (int bin = 0; bin < 10; ++bin) {
    const auto at = [&](const Curve& one) { return Measured{one.value[bin], one.se[bin]}; };
    const double rise = (factor(grid.edge(bin + 1)) - factor(grid.edge(bin))) / norm;
    check_agrees(at(curve(terms, "diffusive")), -rotors.temperature * rise / grid.width());
    check_agrees(at(curve(terms, "total")), 0);
    if (bin == 0 || bin == 9) continue;
    check_agrees(at(curve(slopes, "torque")),
                 (truth[bin + 1] - truth[bin - 1]) / (2 * grid.width()));
  }
}

TEST_CASE("replicas are weighted by their orientations") {
  Rotors few{.particles = 1, .samples = {100}}, many{.particles = 30, .samples = {40}};
  const MemoryDataset data(few.description(), {few.blocks(1)[0], many.blocks(2)[0]});
  const auto of = [&](const Cut& cut) {
    return curve(profile(Selection(data, cut), {}), "torque").value;
  };
  Vector expected = scaled(of({.replica = 0}), 1.0 / 13);
  add_scaled(expected, 12.0 / 13, of({.replica = 1}));
  CHECK(largest_gap(of({}), expected) < 1e-13);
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

TEST_CASE("spectral keeps converging on sharp peaks and on many") {
  Rotors rotors{GENERATE(2, 3)};
  const bool planar = rotors.dimensions == 2;
  // The second has most of its power beyond the 64 leading modes.
  const auto [wave, depth] = GENERATE(std::pair{2, 25.0}, std::pair{140, 0.3}, std::pair{12, 1.5});
  rotors.field.terms = {{planar ? wave : 0, planar ? 0 : wave, -depth}};
  rotors.bins = 1500;
  rotors.shortest = 20;
  rotors.particles = 10;
  rotors.samples.assign(3, 2000);
  const auto data = rotors.run(4);
  const Deltas found = deltas(Selection(data), {ExactReference{}, {2, 20, 200}});
  CAPTURE(rotors.dimensions, wave);
  for (const double time : {2, 20, 200}) {
    CHECK(cell(found, "spectral", time).delta.value <
          1.1 * std::min(cell(found, "counting", time).delta.value,
                         cell(found, "torque", time).delta.value));
  }
  CHECK(cell(found, "spectral", 200).delta.value < cell(found, "spectral", 2).delta.value / 20);
}

TEST_CASE("spectral is several times better when samples are independent and torques noisy") {
  const auto data = Rotors{.bins = 500, .shortest = 100, .strength = 0.2, .kicks = 12}.run(5);
  const Deltas found = deltas(Selection(data), {.times = {10}});
  for (const char* other : {"counting", "torque", "torque_internal"}) {
    CHECK(cell(found, "spectral", 10).delta.value < cell(found, other, 10).delta.value / 4);
  }
}

TEST_CASE("a weight is negative only on the evidence of many replicas, and without a gap") {
  // The variance with a weight a on counting is 1 + 0.4 a + 0.1 a², which is least at -2.
  const Evidence firm{.noise = {{{1, 0.2, 0}, {0, 0.1, 0}}}, .draws = 1e6, .sure_draws = 1e6};
  CHECK(least_variance(firm).weights[counting] == Approx(-2).epsilon(1e-4));
  CHECK(least_variance(firm).noise == Approx(0.6));
  CHECK(best_mean(firm.noise).weights[counting] == 0);
  Evidence slow = firm, biased = firm;
  slow.sure_draws = 3;
  biased.gap[1][1] = 100;
  CHECK(least_variance(slow).weights[counting] == 0);
  CHECK(least_variance(biased).weights[counting] == Approx(0).margin(0.01));
}

TEST_CASE("a tabulated profile may have any grid") {
  Rotors rotors = in_two_fields(GENERATE(2, 3), GENERATE(Symmetry::head_tail, Symmetry::polar));
  const Grid grid = rotors.description().layout.grid;
  const Boltzmann factor(rotors.truth());
  const ScratchFolder folder;
  Remarks remarks;
  const auto read = [&](const Vector& angles, Vector values = {}) {
    for (std::size_t k = values.size(); k < angles.size(); ++k) values.push_back(factor(angles[k]));
    std::string text = "angle,f\n";
    for (std::size_t k = 0; k < angles.size(); ++k)
      text += fmt::format("{:.7f},{}\n", angles[k], values[k]);
    return read_profile(folder.write("theory.csv", text), grid, remarks);
  };
  const auto angles = [&](double from, double to, double power) {
    Vector made;
    for (int k = 0; k <= 80; ++k)
      made.push_back(grid.range() * std::lerp(from, to, std::pow(k / 80.0, power)));
    return made;
  };
  const Vector truth = exact_profile(rotors.truth());
  CHECK(largest_gap(read(angles(0, 1, 1)), truth) < 2e-5);
  CHECK(largest_gap(read(angles(1, 0, 1.5)), truth) < 1e-4);
  CHECK(largest_gap(read(angles(-1, 1, 1)), truth) < 3e-4);
  const Grid coarse{grid.dimensions, grid.symmetry, 47};
  CHECK(largest_gap(read(centres(coarse), bin_means(coarse, factor)), truth) < 1e-4);
  CHECK_THAT(lines(remarks.notes), says("scaled to 1"));
  CHECK_THROWS_WITH(read(angles(0, 0.5, 1)), says("leave out part of the range"));
  CHECK_THROWS_WITH(read(angles(0, 57, 1)), says("radians"));
  CHECK_THROWS_WITH(read(angles(0, 1, 1), Vector(81)), says("no distribution"));
}
