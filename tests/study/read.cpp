#include "study/read.hpp"

#include "support/error.hpp"
#include "testing.hpp"

using namespace torsamp::study;

namespace {

const std::vector<Model>& toy_models() {
  static const std::vector<Model> models{{"rods",
                                          2,
                                          Offers::forces_and_energies,
                                          {{"length", Parameter::Kind::positive, "", ""},
                                           {"soft-ends", Parameter::Kind::flag, "true", ""}}},
                                         {"free", 3, Offers::nothing, {}, "brownian"}};
  return models;
}

constexpr const char* clean = R"([system]
model = rods
particles = 10000
box = 100 50.5
field = -0.5*cos(phi)^2
[rods]
length = 3
[dynamics]
time-step = 1e-3
[sampling]
interval = 1e-2
time = 100
)";

Study parse(const std::string& text, const Overrides& overrides = {}) {
  const ScratchFolder folder;
  return read_study(folder.write("s.ini", text), overrides, toy_models());
}

}  // namespace

TEST_CASE("times become whole numbers, and defaults are filled in") {
  const Study study = parse(clean, {{"sampling.equilibration", "0.7"}});
  CHECK(study.sampling.interval == 10);
  CHECK(study.sampling.equilibration == 700);
  CHECK(study.sampling.samples == 10000);
  CHECK(study.sampling.shortest == 100);
  CHECK(study.system.box == std::array{100.0, 50.5, 0.0});
  CHECK(study.system.parameters.at("soft-ends") == 1);
  CHECK(parse(clean, {{"system.model", "free"}}).dynamics.method == Method::brownian);
}

TEST_CASE("keys that apply at no point of a sweep are named") {
  const auto with = [](const char* method) {
    return parse(clean, {{"dynamics.method", method},
                         {"dynamics.friction", "2"},
                         {"walls.sigma", "2"},
                         {"sampling.interval", "1"}});
  };
  CHECK_FALSE(ignored_keys({parse(clean)}));
  CHECK(parse(clean, {{"system.model", "free"}}).ignored ==
        std::vector<std::string>{"rods.length", "system.box"});
  CHECK(ignored_keys({with("md")}) ==
        "this study has no use for dynamics.friction, walls.sigma, which are ignored");
  CHECK(ignored_keys({with("md"), with("langevin"), with("monte-carlo")}) ==
        "this study has no use for walls.sigma, which is ignored");
}

TEST_CASE("a resolved study resolves to itself") {
  const Study study = parse(clean, {{"dynamics.time-step", "0.0003"},
                                    {"sampling.interval", "0.0021"},
                                    {"sampling.time", "2.1e7"}});
  CHECK(parse(study.resolved).resolved == study.resolved);
}

TEST_CASE("a study is the same however it was typed") {
  const Study typed = parse(
      "\uFEFF; it's a comment\r\n[ SYSTEM ]\r\nModel\t=\t\"Rods\" # why\r\nparticles=1e4;how "
      "many\r\n"
      "box = '100x50.5'\r\nfield = \u22120.5 * COS(\u03c6)**2\r\n[Rods]\r\nlength = "
      "3.0\r\nsoft_ends=Yes\r\n"
      "[dynamics]\r\nTime_Step = .001\r\n[sampling]\r\ninterval = 0.01\r\ntime = 1E2");
  CHECK(typed.resolved == parse(clean).resolved);
  for (const char* box : {"100,50.5", "100, 50.5", "100 X 50.5", "100\u00d750.5", "(100, 50.5)"}) {
    CHECK(parse(clean, {{"system.box", box}}).resolved == typed.resolved);
  }
}

TEST_CASE("only length, replicas and seed are left out of the physics") {
  const auto physics = parse(clean).physics;
  CHECK(parse(clean, {{"sampling.time", "5"}, {"ensemble.replicas", "2"}, {"ensemble.seed", "9"}})
            .physics == physics);
  CHECK(parse(clean, {{"rods.length", "4"}}).physics != physics);
  CHECK(parse(clean, {{"sampling.equilibration", "4"}}).physics != physics);
}

TEST_CASE("a key that came after the first release is in the identity only off its default") {
  const auto physics = parse(clean).physics;
  CHECK(!physics.contains("rods.soft-ends"));
  CHECK(physics.contains("sampling.degree"));
  CHECK(parse(clean, {{"rods.soft-ends", "yes"}}).physics == physics);
  CHECK(parse(clean, {{"rods.soft-ends", "no"}}).physics.at("rods.soft-ends") == "false");
}

TEST_CASE("bad values are refused, naming the key and the reason") {
  const auto [key, value, reason] = GENERATE(table<std::string, std::string, std::string>(
      {{"system.temprature", "1", "did you mean 'system.temperature'"},
       {"system.time", "1", "did you mean 'sampling.time'"},
       {"system.temperature", "-1", "positive"},
       {"system.temperature", "nan", "not finite"},
       {"system.particles", "1e9", "limit"},
       {"system.model", "rod", "did you mean 'rods'"},
       {"system.box", "100 1 1", "needs 2"},
       {"system.box", "10,5 10,5", "decimal point"},
       {"system.field", "-0,5*cos(phi)^2", "decimal point"},
       {"system.field", std::string(5000, '1'), "limit"},
       {"rods.length", "", "required"},
       {"sampling.interval", "0.0015", "no multiple of dynamics.time-step"},
       {"sampling.time", "0.005", "no multiple of sampling.interval"},
       {"sampling.time", "1e300", "limit"},
       {"sampling.equilibration", "-1", "negative"},
       {"sampling.degree", "4", "two dimensions"}}));
  CHECK_THROWS_WITH(parse(clean, {{key, value}}), says(key) && says(reason));
}

TEST_CASE("an equilibration is rounded up to whole steps") {
  for (const auto& [time, steps] :
       {std::pair{"0.7001", 701}, {"0.7", 700}, {"1e-9", 1}, {"0", 0}}) {
    const Study study = parse(clean, {{"sampling.equilibration", time}});
    CHECK(study.sampling.equilibration == steps);
    CHECK(parse(study.resolved).physics == study.physics);
  }
}

TEST_CASE("a fault in the file is given with its line") {
  const std::string text = clean;
  CHECK_THROWS_WITH(parse(text + "Time = 5\n"),
                    says("s.ini:13") && says("twice") && says("s.ini:12"));
  CHECK_THROWS_WITH(parse(text + "shortest = 0,5\n"), says("s.ini:13") && says("decimal point"));
  CHECK_THROWS_WITH(parse(text + "bins 5\n"), says("s.ini:13") && says("key = value"));
}

TEST_CASE("a start lies beside its study, and is known by its content") {
  const ScratchFolder folder;
  const auto path =
      folder.write("s.ini", "[system]\nmodel=free\nstart=\"a #1.csv\"\n[sampling]\ntime=1");
  folder.write("a #1.csv", "uz,uy,ux,x,y,z\n4,0,3,1,2,3\n");
  const Study study = read_study(path, {}, toy_models());
  CHECK(study.system.particles == 1);
  CHECK(study.system.start == Configuration{3, {1, 2, 3, 0.6, 0, 0.8}});
  CHECK(parse(study.resolved).physics == study.physics);

  const auto copy = folder.write("b.csv", "x,y,z,ux,uy,uz\n1,2,3,3,0,4\n");
  CHECK(read_study(path, {{"system.start", copy}}, toy_models()).physics == study.physics);
  folder.write("a #1.csv", "x,y,z,ux,uy,uz\n1,2,3,0,0,1\n");
  CHECK(read_study(path, {}, toy_models()).physics != study.physics);
  CHECK_THROWS_WITH(read_study(path, {{"system.particles", "2"}}, toy_models()), says("holds 1"));
}
