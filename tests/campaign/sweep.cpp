#include "campaign/sweep.hpp"

#include <map>
#include <random>

#include "testing.hpp"

using namespace torsamp::campaign;
namespace fs = std::filesystem;
using Words = std::vector<std::string>;

namespace {

Words directories_of(const Sweep& sweep, const fs::path& root) {
  Words names;
  for (const Point& point : sweep.points) names.push_back(point.directory.lexically_relative(root));
  return names;
}

}  // namespace

TEST_CASE("a sweep's directories have the names that release 1.0 gave them") {
  const Sweep sweep =
      plan_sweep("run", {"System.Field=-cos(2*phi)/2, max(a,5%)", "system.box=9 9,10 10"});
  CHECK(directories_of(sweep, "run") == Words{"System.Field=-cos(2*phi)%2F2,system.box=9 9",
                                              "System.Field=-cos(2*phi)%2F2,system.box=10 10",
                                              "System.Field=max(a,5%25),system.box=9 9",
                                              "System.Field=max(a,5%25),system.box=10 10"});
  CHECK(sweep.keys == Words{"system.field", "system.box"});
  CHECK(sweep.points[2].label() == "system.field=max(a,5%), system.box=9 9");
  CHECK(plan_sweep("run", {}).points.at(0).directory == "run");
}

TEST_CASE("a faulty --vary is refused") {
  CHECK_THROWS_WITH(plan_sweep("run", {"system.temperature"}), says("A,B,C"));
  CHECK_THROWS_WITH(plan_sweep("run", {"temperature=1.5,2"}), says("A,B,C"));
  CHECK_THROWS_WITH(plan_sweep("run", {"a.b=1,,2"}), says("empty value"));
  CHECK_THROWS_WITH(plan_sweep("run", {"a.b=1, 1"}), says("repeats"));
  CHECK_THROWS_WITH(plan_sweep("run", {"a.b-c=1", "A.b_c=2"}), says("twice"));
  CHECK_THROWS_WITH(plan_sweep("run", {"a.b=" + std::string(300, '1')}), says("too long"));
  Words many;
  for (const char key : std::string("abcdefg")) many.push_back(key + std::string(".x=1,2,3,4"));
  CHECK_THROWS_WITH(plan_sweep("run", many), says("limit"));
}

TEST_CASE("a sweep is read back in the order of its values") {
  const ScratchFolder folder;
  for (const char* name : {"a.t=10", "a.t=9.5", "a.t=-1e-3", "a.t=9.5,a.n=3", "old", "report"}) {
    create_directories(folder / "sweep" / name);
  }
  folder.write("sweep/old/study.h5", "");
  folder.write("sweep/a.t=1.csv", "");
  const Sweep sweep = read_sweep(folder / "sweep").value_or(Sweep{});
  CHECK(directories_of(sweep, folder / "sweep") ==
        Words{"a.t=-1e-3", "a.t=9.5", "a.t=9.5,a.n=3", "a.t=10"});
  CHECK(sweep.points.at(1).settings == Settings{{"a.t", "9.5"}, {"a.n", ""}});
  CHECK(sweep.other_runs == std::vector{folder / "sweep/old"});
  CHECK(hidden_points(folder / "sweep", Sweep{}));
  CHECK(hidden_points(folder / "sweep/old", sweep));
  CHECK_FALSE(hidden_points(folder / "sweep", sweep));
  CHECK_FALSE(hidden_points(folder / "sweep/old", Sweep{}));
  for (const char* name : {"sweep/old", "sweep/report", "sweep/a.t=1.csv", "missing"}) {
    CHECK_FALSE(read_sweep(folder / name));
  }
}

TEST_CASE("any values come back from their directories") {
  const Words pieces{"1", "x", "/", "%", "%2F", "%25", "(a,b)", "=", ".", "'", "\"", "$ y", "φ"};
  std::mt19937 random(1);
  const auto value = [&](std::string text) {
    for (auto left = random() % 5; left > 0; --left) text += pieces[random() % pieces.size()];
    return text;
  };
  const auto by_directory = [](const Sweep& sweep) {
    std::map<fs::path, Settings> found;
    for (const Point& point : sweep.points) found[point.directory] = point.settings;
    return found;
  };
  for (int trial = 0; trial < 50; ++trial) {
    const ScratchFolder folder;
    const Sweep planned = plan_sweep(
        folder / "sweep", {value("a.b=1") + value(",2"), value("c.d_e=3") + value(",4")});
    for (const Point& point : planned.points) create_directories(point.directory);
    CHECK(by_directory(read_sweep(folder / "sweep").value_or(Sweep{})) == by_directory(planned));
  }
}
