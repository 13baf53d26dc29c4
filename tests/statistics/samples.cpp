#include "checks.hpp"

using namespace checks;

TEST_CASE("windows are disjoint and pieces cover a replica") {
  for (const std::int64_t samples : {1, 7, 10, 25, 99, 100, 150, 200, 431, 1000, 1900}) {
    const auto data =
        Rotors{.bins = 1, .particles = 1, .samples = {3 * samples}, .shortest = 3}.run(1);
    const Selection all(data);
    const Edges& edges = all.edges(0);
    for (const auto length : all.window_lengths()) {
      std::size_t end = 0;
      for (const auto [first, last] : windows(edges, length)) {
        CHECK(first >= std::exchange(end, last));
        CHECK(edges[last] - edges[first] == length);
      }
    }
    std::size_t end = 0;
    const auto spans = pieces(edges, all.longest());
    for (const auto [first, last] : spans) CHECK(first == std::exchange(end, last));
    CHECK(end == edges.size() - 1);
    CHECK(spans.size() >= std::min<std::size_t>(samples, 5));
    if (samples == 1000) CHECK(windows(edges, 60).size() == 5);
  }
}

TEST_CASE("a cut that does not fit is refused, with some that do") {
  const auto data = Rotors{.samples = {250, 30}}.run(1);
  CHECK_THROWS_WITH(Selection(data, {.time = 1.5}), says("try 0.9, 1, 2, 3"));
  CHECK_THROWS_WITH(Selection(data, {.time = 30}), says("longest replica has 25 tau"));
  CHECK_THROWS_WITH(Selection(data, {.discard = 25}), says("try 10, 20"));
  CHECK_THROWS_WITH(Selection(data, {2, 1}), says("leaves nothing"));
  CHECK_THROWS_WITH(Selection(data, {.replica = 2}), says("these have: 0-1"));
  CHECK_THROWS_WITH(Selection(data).window_length(1.25), says("try 0.5, 1, 2, 5"));
  CHECK(Selection(data, {.time = 0.3}).samples() == 6);
  const Selection late(data, {4, 20});
  CHECK(late.samples() == 160);
  CHECK(late.discarded() == 1);
}
