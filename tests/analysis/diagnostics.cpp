#include "tables.hpp"

using namespace tables;

namespace {

Table summary_of(const Rotors& rotors, const Options& options = {}) {
  return table("summary", rotors.run(7), options);
}

}  // namespace

TEST_CASE("wrong torques imply another temperature") {
  Rotors rotors{.dimensions = GENERATE(2, 3), .bins = GENERATE(1, 200), .particles = 30};
  rotors.samples.resize(GENERATE(1, 4));
  rotors.torque_scale = 1.2;
  const Table found = summary_of(rotors);
  check_agrees(row(found, "implied_temperature"), 1.2 * rotors.temperature);
  CHECK_THAT(lines(found.warnings), says("imply a temperature of 0.8"));
}

TEST_CASE("many peaks have a temperature, though every order parameter is zero") {
  const Table found = summary_of({.bins = 600, .field = {{{10, 0, 0.5}}}, .torque_scale = 0.8});
  check_agrees(row(found, "implied_temperature"), 0.8 * 0.7);
}

TEST_CASE("a temperature in the wrong unit is found too") {
  const double scale = GENERATE(0.01, 100.0);
  const Table found = summary_of({.particles = 30, .torque_scale = scale});
  check_agrees(row(found, "implied_temperature"), scale * 0.7);
  CHECK_THAT(lines(found.warnings), says("imply a temperature"));
}

TEST_CASE("replicas with different directors still agree on the temperature") {
  std::vector<std::vector<Block>> replicas;
  Rotors rotors{.particles = 100, .samples = {1000}, .strength = 0};
  for (const double angle : {0.0, 0.4, 1.5, 2.9}) {
    rotors.mean_field.terms = {{4, 0, std::cos(angle), std::sin(angle)}};
    replicas.push_back(rotors.blocks(replicas.size())[0]);
  }
  const MemoryDataset data(rotors.description(), replicas);
  const Measured found = row(table("summary", data), "implied_temperature");
  check_agrees(found, 0.7);
  CHECK(found.se < 0.03);
}

TEST_CASE("a signal that is barely there raises no false alarm") {
  const Rotors rotors{.bins = 1, .samples = Edges(4, 100), .strength = 0.06};
  int alarms = 0, told = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const auto data = rotors.run(seed);
    const Measured found = row(table("summary", data), "implied_temperature");
    alarms += std::abs(found.value - 0.7) > 3 * found.se ? 1 : 0;
    told += std::isfinite(found.se) ? 1 : 0;
  }
  CHECK(told >= 5);
  CHECK(alarms <= 6);
}

TEST_CASE("a flat distribution has no temperature, but must have no torque either") {
  const Table flat = summary_of({.strength = 0, .kicks = GENERATE(0.0, 2.0)});
  CHECK(std::isnan(row(flat, "implied_temperature").value));
  CHECK_THAT(lines(flat.notes), says("flat"));
  CHECK(flat.warnings.empty());

  auto blocks = Rotors{.strength = 0}.blocks(1);
  for (auto& replica : blocks) {
    for (Block& block : replica) block["order_torque"][2] = block.orientations;
  }
  const MemoryDataset data(Rotors{}.description(), blocks);
  CHECK_THAT(lines(table("summary", data).warnings), says("different profiles"));
}

TEST_CASE("a start far from equilibrium shows as drift, and the suggested discard cures it") {
  Rotors rotors{.dimensions = GENERATE(2, 3), .particles = 200, .step = 0.3, .equilibrated = false};
  rotors.samples.assign(GENERATE(1, 4), 1000);
  const std::string warnings = lines(summary_of(rotors).warnings);
  REQUIRE_THAT(warnings, says("drifts") && says("try --discard "));
  const double discard = std::stod(warnings.substr(warnings.find("--discard ") + 10));
  CHECK(row(summary_of(rotors, {{"discard", std::to_string(discard)}}), "drift").value < 3);
}

TEST_CASE("replicas that hardly move are noticed") {
  const Table several = summary_of({.samples = Edges(6, 500), .step = 0.02});
  CHECK(row(several, "rhat").value > 1.5);
  CHECK_THAT(lines(several.warnings), says("replicas disagree"));
  CHECK_THAT(lines(summary_of({.samples = {1000}, .step = 0.02}).warnings), says("too slowly"));
}

TEST_CASE("independent samples have an R-hat of 1 and are all effective") {
  const Table found = summary_of({.dimensions = GENERATE(2, 3), .samples = Edges(200, 100)});
  CHECK(row(found, "rhat").value == Approx(1).margin(0.005));
  check_agrees(row(found, "effective_samples"), 200 * 100 * 8);
  CHECK(row(found, "sampling_time").value == 2000);
}

TEST_CASE("too little data gives what exists, and never a zero error bar on a guess") {
  const Rotors rotors{
      .dimensions = GENERATE(2, 3),
      .bins = GENERATE(1, 2, 97),
      .particles = 1,
      .samples = GENERATE(Edges{1}, Edges{2}, Edges{5}, Edges{2, 2}, Edges{23, 1}, Edges(5, 1)),
      .shortest = 2,
      .strength = GENERATE(0.0, 0.6)};
  auto description = rotors.description();
  description.torques = GENERATE(Torques::split, Torques::none);
  const MemoryDataset data(description, rotors.blocks(1));
  const Selection all(data);
  const bool one_block = all.size() == 1 && all.edges(0).size() == 2;
  const Table found = table("profile", data);
  for (const Curve& one : curves(found)) {
    CHECK(std::ranges::all_of(one.value, [](double f) { return std::isfinite(f); }));
    CHECK(std::ranges::all_of(one.se, [&](double se) { return std::isnan(se) == one_block; }));
  }
  if (rotors.bins == 97) CHECK(std::ranges::count(curves(found)[0].se, 0.0) == 0);
  CHECK(has_column(found, "torque") == (description.torques != Torques::none));
  if (one_block) CHECK_THAT(lines(found.notes), says("no error bars"));
  for (const double one : column(table("error", data, {{"bins", "all"}}), "delta")) {
    CHECK_FALSE(one < 0);
    if (one_block) CHECK(std::isnan(one));
  }
  CHECK(std::isnan(row(table("summary", data), "implied_temperature").value));
  CHECK(table("plan", data, {{"target-error", "1e-3"}}).rows.size() == curves(found).size());
  if (description.torques == Torques::none)
    CHECK_THROWS_WITH(table("balance", data), says("no torques"));
}

TEST_CASE("the start of a sound run draws no warning, but that of a drifting one does") {
  Rotors rotors{.particles = 50, .samples = Edges(12, 3000), .step = 0.15};
  const auto sound = rotors.run(1);
  CHECK(table("profile", sound, {{"time", "2"}}).warnings.empty());
  rotors.equilibrated = false;
  const auto drifting = rotors.run(1);
  CHECK_THAT(lines(table("profile", drifting, {{"time", "2"}}).warnings), says("drifts"));
}

TEST_CASE("results that cannot be true are called so") {
  const int dimensions = GENERATE(2, 3);
  const auto warnings = [](const MemoryDataset& data) {
    return lines(table("profile", data).warnings);
  };
  CHECK_THAT(warnings(Rotors{.dimensions = dimensions, .torque_scale = 1e4}.run(1)),
             says("2_torque is") && says("cannot be true") && says("time step"));
  CHECK_THAT(warnings(Rotors{.dimensions = dimensions, .torque_scale = -1}.run(1)),
             says("temperature of -0.") && says("cannot be true") && says("wrong sign"));

  const Rotors rotors{.dimensions = dimensions, .samples = Edges(8, 200)};
  std::vector copies(8, rotors.blocks(1)[0]);
  CHECK_THAT(warnings({rotors.description(), copies}), says("error bar of zero") && says("copies"));
  for (int r = 0; r < 8; ++r) copies[r][0] = rotors.blocks(2)[r][0];
  CHECK_THAT(warnings({rotors.description(), copies}), says("more effective samples than samples"));
}

TEST_CASE("P1 is given for polar bodies alone") {
  const Table alike = summary_of({.dimensions = 3, .samples = {100}});
  CHECK(std::isnan(row(alike, "p1").value));
  CHECK(std::isnan(row(alike, "p1_torque").value));
  CHECK_THAT(lines(alike.notes), says("p1 means nothing"));
  const Table polar = summary_of({3, Symmetry::polar, 60, 0, 8, Edges(8, 200)});
  check_agrees(row(polar, "p1"), 0);
}

TEST_CASE("stored warnings are repeated, and temperatures are in kelvin where the user's was") {
  const Rotors rotors{.particles = 30, .torque_scale = 1.2};
  auto description = rotors.description();
  description.boltzmann = rotors.temperature / 300;
  description.warnings = {"half the torque is axial"};
  const MemoryDataset data(description, rotors.blocks(7));
  const Table found = table("summary", data);
  check_agrees(row(found, "implied_temperature"), 1.2 * rotors.temperature);
  check_agrees(row(found, "implied_temperature_kelvin"), 360);
  CHECK_THAT(lines(found.warnings), says("is axial") && says("K, not the stated 300 K"));
  const auto sound = Rotors{}.run(1);
  CHECK_THAT(lines(error_against(data, sound, {{"time", "10"}}).warnings),
             says("in the reference, half the torque is axial"));
}
