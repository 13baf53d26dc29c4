
#include "tables.hpp"

using namespace tables;

TEST_CASE("every estimator finds the distribution, and the torques balance") {
  Rotors rotors = in_two_fields(GENERATE(2, 3), GENERATE(Symmetry::head_tail, Symmetry::polar));
  rotors.bins = 200;
  rotors.kicks = 1;
  rotors.samples = {1000, 1000, 1000, 1000, 700, 1000, 1000, 1300, 1000, 1000, 3};
  const auto data = rotors.run(1);
  const Grid grid{rotors.dimensions, rotors.symmetry, 10};
  const Vector truth = Coarsening(measures(data.description().layout.grid), {200},
                                  {10})(exact_profile(rotors.truth()).values);
  const Table found = table("profile", data, {{"bins", "10"}});
  CHECK(curves(found).size() == 4);
  CHECK(found.warnings.empty());
  for (const auto& [name, value, se] : curves(found)) {
    CAPTURE(name);
    CHECK(sum_of_products(value, measures(grid)) == Approx(1).epsilon(1e-12));
    CHECK(sum_of(se) < 0.04 * sum_of(value));
    for (int bin = 0; bin < 10; ++bin) check_agrees({value[bin], se[bin]}, truth[bin]);
  }

  const Table slopes = table("profile", data, {{"bins", "10"}, {"derivative", ""}});
  const Table terms = table("balance", data, {{"bins", "10"}});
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
  const auto of = [&](const Options& cut) {
    return curve(table("profile", data, cut), "torque").value;
  };
  Vector expected = scaled(of({{"replica", "0"}}), 1.0 / 13);
  add_scaled(expected, 12.0 / 13, of({{"replica", "1"}}));
  CHECK(largest_gap(of({}), expected) < 1e-13);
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
  const Table found = table("error", data, {{"reference", "exact"}, {"time", "2,20,200"}});
  CAPTURE(rotors.dimensions, wave);
  for (const double time : {2, 20, 200}) {
    CHECK(delta(found, "spectral", time).value <
          1.1 * std::min(delta(found, "counting", time).value, delta(found, "torque", time).value));
  }
  CHECK(delta(found, "spectral", 200).value < delta(found, "spectral", 2).value / 20);
}

TEST_CASE("spectral is several times better when samples are independent and torques noisy") {
  const auto data = Rotors{.bins = 500, .shortest = 100, .strength = 0.2, .kicks = 12}.run(5);
  const Table found = table("error", data, {{"time", "10"}});
  for (const char* other : {"counting", "torque", "torque_internal"}) {
    CHECK(delta(found, "spectral", 10).value < delta(found, other, 10).value / 4);
  }
}

TEST_CASE("spectral smooths counts that have no torques, with error bars that cover") {
  const Rotors rotors{.dimensions = GENERATE(2, 3), .bins = 200, .samples = Edges(4, 200)};
  auto description = rotors.description();
  description.torques = Torques::none;
  const Vector truth = exact_profile(description).values;
  const Vector measure = measures(description.layout.grid);
  double counted = 0, smoothed = 0;
  Vector covered;
  for (int seed = 0; seed < 100; ++seed) {
    const Table found = table("profile", {description, rotors.blocks(seed)});
    const auto [name, value, se] = curve(found, "spectral");
    counted += squared_distance(column(found, "counting"), truth, measure);
    smoothed += squared_distance(value, truth, measure);
    for (int k = 0; k < 200; ++k) covered.push_back(std::abs(value[k] - truth[k]) < 2 * se[k]);
  }
  CHECK(smoothed < counted / 15);
  CHECK(mean_of(covered).value == Approx(0.95).margin(0.035));
}
