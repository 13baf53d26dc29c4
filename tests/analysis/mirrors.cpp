#include "tables.hpp"

using namespace tables;

namespace {

// The rotors as if they were bodies in a box.
MemoryDataset in_box(const Rotors& rotors, double width, double height) {
  auto description = rotors.description();
  description.ideal = false;
  description.box.edges = {width, height, 0};
  return {description, rotors.blocks(1)};
}

}  // namespace

TEST_CASE("a mirror halves counting's delta, and leaves no bias") {
  Rotors rotors{.bins = 80, .samples = Edges(40, 100)};
  Options options{{"reference", "exact"}, {"time", "1"}};
  double gain = 2;
  SECTION("along an axis") {}
  SECTION("along a diagonal") { rotors.field.terms = {{2, 0, 0, -0.6}}; }
  SECTION("polar, along y") {
    rotors.symmetry = Symmetry::polar;
    rotors.field.terms = {{1, 0, 0, -0.6}};
  }
  SECTION("a fourfold field has two") {
    rotors.field.terms = {{4, 0, -0.6}};
    gain = 79.0 / 19;
  }
  SECTION("polar, in theta") {
    rotors.dimensions = 3;
    rotors.symmetry = Symmetry::polar;
  }
  SECTION("the sphere with one diagonal mirror") {
    rotors.dimensions = 3;
    rotors.degree = 6;
    rotors.field.terms = {{2, 0, 0, -0.2}, {1, 1, 0.2, 0.2}};
    options["sphere"] = "";
    gain = 27.0 / 15;
  }
  Analysis analysis = analysis_of(rotors.run(1));
  const Table plain = analysis.table("error", options);
  options["symmetrize"] = "";
  const Table even = analysis.table("error", options);
  CHECK(delta(plain, "counting", 1).value / delta(even, "counting", 1).value ==
        Approx(gain).epsilon(0.1));
  options["time"] = "10";  // a bias would not fall with the time
  const Table longer = analysis.table("error", options);
  for (const char* name : {"torque", "spectral"}) {
    CHECK(delta(even, name, 1).value < delta(plain, name, 1).value);
    CHECK(delta(longer, name, 10).value < delta(even, name, 1).value / 4);
  }
}

TEST_CASE("a mirror must suit both the field and the box") {
  const Options even{{"symmetrize", ""}};
  Rotors rotors{.samples = Edges(4, 20), .field = {{{2, 0, 0, -0.6}}}};
  const Table square = table("profile", in_box(rotors, 5, 5), even);
  CHECK_THAT(lines(square.notes), says("phi = 45"));
  const Vector f = column(square, "spectral");
  CHECK(f[3] == Approx(f[26]).epsilon(1e-12));
  CHECK_THROWS_WITH(table("profile", in_box(rotors, 5, 6), even), says("share no mirror"));
  rotors.bins = 61;
  CHECK_THROWS_WITH(table("profile", in_box(rotors, 5, 5), even), says("multiple of 2"));
  rotors.field.terms = {{2, 0, 0.3, -0.6}};
  CHECK_THROWS_WITH(table("plan", rotors.run(1), even), says("share no mirror"));
  auto imported = Rotors{}.description();
  imported.torques = Torques::total;
  CHECK_THROWS_WITH(table("error", {imported, Rotors{.samples = {5}}.blocks(1)}, even),
                    says("import"));
}

TEST_CASE("the diagnostics of symmetrized tables see the data as they are") {
  Rotors rotors{.samples = {300}};
  std::vector<std::vector<Block>> replicas;
  for (const double side : {-1, 1, -1, 1}) {
    rotors.mean_field.terms = {{2, 0, 0, side}};
    replicas.push_back(rotors.blocks(replicas.size())[0]);
  }
  const Table found = table("profile", {rotors.description(), replicas}, {{"symmetrize", ""}});
  CHECK_THAT(lines(found.warnings), says("replicas disagree"));
}
