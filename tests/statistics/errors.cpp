#include "checks.hpp"
#include "statistics/delta/running_error.hpp"

using namespace checks;

TEST_CASE("error bars are widened by Student's t") {
  const Average three({{0, 1, {1}}, {1, 1, {2}}, {2, 1, {6}}});
  CHECK(three[0].value == Approx(3));
  CHECK(2 * three[0].se == Approx(4.527 * std::sqrt(7.0 / 3)).epsilon(1e-3));
  CHECK(std::isnan(Average({{0, 1, {1}}})[0].se));
}

TEST_CASE("the running error replaces what it is given again") {
  const Rotors rotors{.samples = Edges(6, 300)};
  const auto replicas = rotors.blocks(1), others = rotors.blocks(2);
  RunningError direct(rotors.description()), winding(rotors.description());
  CHECK_FALSE(direct.estimate());
  winding.update(9, others[0][0]);
  CHECK_FALSE(winding.estimate());
  winding.forget(9);
  for (int r = 0; r < 6; ++r) {
    for (const Block& block : others[r]) winding.update(r, block);
    for (const Block& block : replicas[r]) winding.update(r, block);
    direct.update(r, sum_over(replicas[r], {0, replicas[r].size()}));
  }
  CHECK(winding.estimate().value_or(PooledError{}).delta ==
        Approx(direct.estimate().value_or(PooledError{1, 1}).delta).epsilon(1e-9));
}

TEST_CASE("summaries of many replicas restore their running error") {
  const Rotors rotors{.samples = Edges(64, 20)};
  const auto replicas = rotors.blocks(1);
  RunningError first(rotors.description()), second(rotors.description());
  for (int r = 0; r < 64; ++r) {
    for (const Block& block : replicas[r]) first.update(r, block);
    CHECK(second.restore(r, first.summary(r)));
  }
  CHECK_FALSE(second.restore(64, {0, 20, 160}));
  CHECK(second.estimate().value_or(PooledError{}).upper_bound ==
        first.estimate().value_or(PooledError{1, 1}).upper_bound);
}

TEST_CASE("looking at the running error after every block seldom stops a run too early") {
  const int replicas = GENERATE(1, 2, 4, 16);
  const double step = GENERATE(0.15, 0.9);
  const Rotors rotors{
      .bins = 24, .particles = 2, .samples = Edges(replicas, 4000 / replicas), .step = step};
  const auto space = angle_space(rotors.description());
  const Vector truth = exact_profile(rotors.truth()).values;
  constexpr int seeds = 100;
  std::vector<Vector> actual, bounds;  // by look, then seed
  for (int seed = 0; seed < seeds; ++seed) {
    const auto blocks = rotors.blocks(seed);
    actual.resize(blocks[0].size());
    bounds.resize(blocks[0].size());
    RunningError running(rotors.description());
    Block total(rotors.description().layout);
    for (std::size_t look = 0; look < blocks[0].size(); ++look) {
      for (int r = 0; r < replicas; ++r) {
        running.update(r, blocks[r][look]);
        total += blocks[r][look];
      }
      const Vector error = difference(space->estimates(total).values[torque], truth);
      actual[look].push_back(overlap(error, error, space->measure));
      bounds[look].push_back(running.estimate().value_or(PooledError{0, HUGE_VAL}).upper_bound);
    }
  }
  int too_early = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    bool ever = false;
    for (std::size_t look = 0; look < bounds.size(); ++look) {
      ever = ever || bounds[look][seed] < 0.8 * mean_of(actual[look]).value;
    }
    too_early += ever ? 1 : 0;
  }
  CAPTURE(replicas, step);
  CHECK(too_early <= 5);
  std::ranges::sort(bounds.back());
  const double looseness = bounds.back()[seeds / 2] / mean_of(actual.back()).value;
  if (step > 0.5) CHECK(looseness < (replicas >= 4 ? 2.5 : 8));
}
