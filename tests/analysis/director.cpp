#include "tables.hpp"

using namespace tables;

namespace {

// Replicas of a mean-field nematic, each with its director at another angle.
MemoryDataset nematic_replicas(int dimensions, int fold, int wave = 2) {
  Rotors rotors{.dimensions = dimensions, .bins = 120, .particles = 32, .samples = {600}};
  rotors.strength = 0;
  rotors.director_fold = fold;
  std::vector<std::vector<Block>> replicas;
  for (int r = 0; r < 8; ++r) {
    const double angle = 2 * std::numbers::pi * r / 8;
    rotors.mean_field.terms = {{wave, 0, -2.5 * std::cos(angle), -2.5 * std::sin(angle)}};
    replicas.push_back(rotors.blocks(r)[0]);
  }
  return {rotors.description(), replicas};
}

// Replicas that all keep one director, which a mean field holds and the known field does not.
Rotors sharing_a_director(int dimensions, Rotors::Field::Term order) {
  return {
      .dimensions = dimensions, .samples = Edges(8, 200), .strength = 0, .mean_field = {{order}}};
}

std::string warnings_of(const Rotors& rotors, bool has_walls = false) {
  auto description = rotors.description();
  description.box.periodic[rotors.dimensions - 1] = !has_walls;
  return lines(table("profile", {description, rotors.blocks(1)}).warnings);
}

class TracedDataset : public MemoryDataset {
 public:
  // The traces fluctuate with the given correlation. In the last replica the order is low until
  // `ordered_at`.
  TracedDataset(const MemoryDataset& data, int seed, double correlation, double ordered_at)
      : MemoryDataset(data), traces_(data.size()) {
    std::mt19937_64 engine(seed);
    const auto noise = [&] { return static_cast<double>(engine() >> 11) * 0x1p-53 - 0.5; };
    for (auto& trace : traces_) {
      double x = 0;
      for (int k = 0; k < 2000; ++k) x = correlation * x + noise();
      for (std::int64_t sample = 1, next = 1; sample <= data.samples(0); ++sample) {
        x = correlation * x + noise();
        if (sample < next) continue;
        next = torsamp::sampling::next_trace_point(sample);
        const double time = 0.1 * static_cast<double>(sample);
        const bool is_late = &trace == &traces_.back() && time < ordered_at;
        trace.push_back({time, 0, (is_late ? 0.1 : 0.6) + 0.01 * x, unknown, 0.3});
      }
    }
  }

  torsamp::sampling::Trace trace(std::size_t replica) const override { return traces_[replica]; }

 private:
  std::vector<torsamp::sampling::Trace> traces_;
};

}  // namespace

TEST_CASE("a wandering director is noticed, and its own frame cures it") {
  const int dimensions = GENERATE(2, 3);
  const Table lab = table("summary", nematic_replicas(dimensions, 0));
  CHECK_THAT(lines(lab.warnings), says("sampling.frame = director"));

  Analysis analysis = analysis_of(nematic_replicas(dimensions, 2));
  const Table own = analysis.table("summary");
  CHECK(lines(own.warnings).empty());
  const std::string order = dimensions == 2 ? "cos2" : "p2";
  CHECK(row(own, order).value == Approx(row(lab, "instant_order").value).margin(0.03));
  check_agrees(row(own, order + "_torque"), row(own, order).value);
  check_agrees(row(own, "implied_temperature"), 0.7);
  const Table found = analysis.table("profile");
  CHECK(has_column(found, "spectral"));
  CHECK_FALSE(has_column(found, "torque_internal"));
  CHECK_THAT(lines(found.notes), says("not fixed in the director's frame"));
  const Curve total = curve(analysis.table("balance", {{"bins", "6"}}), "total");
  for (int bin = 0; bin < 6; ++bin) check_agrees({total.value[bin], total.se[bin]}, 0);
  CHECK_THROWS_WITH(
      error_against(nematic_replicas(dimensions, 0), nematic_replicas(dimensions, 2), {}),
      says("laboratory's frame"));
}

TEST_CASE("an order in the plane that neither field nor wall pins is noticed") {
  Rotors nematic = sharing_a_director(2, {2, 0, -1, -2});
  CHECK_THAT(warnings_of(nematic),
             says("pins the direction of the nematic order") && says("frame = director"));
  CHECK(warnings_of(nematic, true).empty());
  nematic.field.terms = {{0, 0, 1}, {4, 0, -0.1}};  // which has two wells for a nematic
  CHECK_THAT(warnings_of(nematic), says("nematic order"));
  nematic.field.terms = {{2, 0, -0.1}};
  CHECK(warnings_of(nematic).empty());

  Rotors tetratic = sharing_a_director(2, {4, 0, -2});
  CHECK_THAT(warnings_of(tetratic), says("tetratic order") && says("director-fold = 4"));
  tetratic.field.terms = {{2, 0, -0.1}};
  CHECK(warnings_of(tetratic).empty());

  CHECK(warnings_of(sharing_a_director(2, {2, 0, -0.1})).empty());
  CHECK_THAT(lines(table("summary", nematic_replicas(2, 0)).warnings), !says("pins"));
}

TEST_CASE("an order in space that neither field nor wall pins is noticed") {
  Rotors along_z = sharing_a_director(3, {0, 2, -2});
  CHECK_THAT(warnings_of(along_z), says("pins the direction of the nematic order"));
  CHECK(warnings_of(along_z, true).empty());
  along_z.strength = 0.1;
  CHECK(warnings_of(along_z).empty());

  // Walls leave the azimuth free, which matters only if it is sampled.
  Rotors along_x = sharing_a_director(3, {2, 0, -1});
  CHECK_THAT(warnings_of(along_x, true), !says("pins"));
  along_x.degree = 2;
  CHECK_THAT(warnings_of(along_x, true), says("pins"));
  along_x.field.terms = {{2, 0, -0.1}};
  CHECK_THAT(warnings_of(along_x, true), !says("pins"));
}

TEST_CASE("polar order is unpinned in a field that cannot tell head from tail") {
  const int dimensions = GENERATE(2, 3), m = 3 - dimensions, n = dimensions - 2;
  Rotors rotors = sharing_a_director(dimensions, {m, n, -1});
  rotors.symmetry = torsamp::sampling::Symmetry::polar;
  rotors.strength = 0.1;
  CHECK_THAT(warnings_of(rotors), says("polar order") && says("symmetry = head-tail"));
  rotors.field.terms = {{m, n, -0.1}};
  CHECK(warnings_of(rotors).empty());
}

TEST_CASE("an ordered import gets a note, since its field is not known") {
  const Rotors rotors = sharing_a_director(3, {0, 2, -2});
  auto description = rotors.description();
  description.torques = torsamp::sampling::Torques::total;
  const Table found = table("summary", {description, rotors.blocks(1)});
  CHECK(lines(found.warnings).empty());
  CHECK_THAT(lines(found.notes), says("unless a field") && says("--frame director"));
}

TEST_CASE("fourfold and sixfold directors have their own order parameter") {
  const int fold = GENERATE(4, 6);
  const Table found = table("summary", nematic_replicas(2, fold, fold));
  CHECK(lines(found.warnings).empty());
  // The order about the true director is I₁/I₀. That of 31 others is off by a little.
  const double exact = std::cyl_bessel_i(1.0, 2.5 / 0.7) / std::cyl_bessel_i(0.0, 2.5 / 0.7);
  const std::string name = "cos" + std::to_string(fold);
  CHECK(row(found, name).value == Approx(exact - 0.004).margin(0.004));
  check_agrees(row(found, name + "_torque"), row(found, name).value);
  check_agrees(row(found, "implied_temperature"), 0.7);
}

TEST_CASE("free rotors show no order about the director of the others") {
  const Rotors rotors{
      .dimensions = GENERATE(2, 3), .samples = Edges(8, 1000), .strength = 0, .director_fold = 2};
  const auto data = rotors.run(1);
  const Table found = table("summary", data);
  check_agrees(row(found, rotors.dimensions == 2 ? "cos2" : "p2"), 0);
  CHECK(lines(found.warnings).empty());
  CHECK_THROWS_WITH(table("error", data, {{"reference", "exact"}}), says("director's frame"));
}

TEST_CASE("one replica that orders late is a drift, whose end --discard auto finds") {
  const auto data = Rotors{.particles = 2, .samples = Edges(4, 2000)}.run(1);
  Analysis analysis(std::make_shared<TracedDataset>(data, 1, 0.9, 33));
  CHECK_THAT(lines(analysis.table("summary", {{"discard", "10"}}).warnings),
             says("instant_order drifts") && says("--discard 50"));
  CHECK(analysis.discard({{"discard", "auto"}}) == 50);
  const Table cured = analysis.table("summary", {{"discard", "auto"}});
  CHECK(row(cured, "sampling_time").value == 4 * 150);
  CHECK(lines(cured.warnings).empty());
  CHECK_THAT(lines(cured.notes), says("the first 50 tau"));
  const Table trace = analysis.table("trace", {{"discard", "auto"}});
  CHECK(trace.columns == std::vector<std::string>{"replica", "time", "energy", "instant_order"});
  CHECK(std::ranges::min(column(trace, "instant_order")) > 0.5);
}

TEST_CASE("stationary traces seldom pass for a transient, however slow they are") {
  const auto data =
      Rotors{.bins = 1, .particles = 1, .samples = Edges(GENERATE(1, 4), 1000)}.run(2);
  const double correlation = GENERATE(0.0, 0.98, 0.998);
  int alarms = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Analysis analysis(std::make_shared<TracedDataset>(data, seed, correlation, 0));
    alarms += analysis.discard({{"discard", "auto"}}) > 0 ? 1 : 0;
  }
  CAPTURE(data.size(), correlation);
  CHECK(alarms <= 4);
}
