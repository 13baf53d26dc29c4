#include <map>

#include "statistics/algebra.hpp"
#include "statistics/bins.hpp"
#include "statistics/plan.hpp"
#include "statistics/running_error.hpp"
#include "statistics/space.hpp"
#include "statistics/spread.hpp"
#include "tables.hpp"

using namespace tables;

namespace {

// Counting's Δ for one independent orientation: Σ p (1 - p) / measure.
double multinomial_delta(const Rotors& rotors, int bins) {
  auto description = rotors.truth();
  description.layout.grid.bins = bins;
  const Vector f = exact_profile(description), measure = measures(description.layout.grid);
  return sum_of(f) - overlap(f, f, measure);
}

Measured mean_of(const Vector& values) {
  std::vector<Draw> draws;
  for (const double value : values) draws.push_back({0, 1, {value}});
  return Average(draws)[0];
}

}  // namespace

TEST_CASE("error bars are widened by Student's t") {
  const Average three({{0, 1, {1}}, {1, 1, {2}}, {2, 1, {6}}});
  CHECK(three[0].value == Approx(3));
  CHECK(2 * three[0].se == Approx(4.527 * std::sqrt(7.0 / 3)).epsilon(1e-3));
  CHECK(std::isnan(Average({{0, 1, {1}}})[0].se));
}

TEST_CASE("counting's delta has its closed form under every reference") {
  Rotors rotors{.dimensions = GENERATE(2, 3), .bins = 40};
  rotors.samples =
      GENERATE(Edges{100, 100, 100, 100}, Edges{100, 100}, Edges{200, 100, 37}, Edges{200});
  const auto longer = Rotors{.dimensions = rotors.dimensions, .bins = 80, .samples = Edges(4, 200)};
  std::map<std::pair<int, double>, Vector> ratios;
  for (int seed = 0; seed < 30; ++seed) {
    const auto data = rotors.run(seed);
    const auto other = longer.run(1000 + seed);
    int kind = 0;
    for (const auto& reference : std::array<ReferenceChoice, 3>{ExactReference{}, {}, &other}) {
      const Deltas found = deltas(Selection(data), {reference, {1, 10}});
      for (const double time : {1, 10}) {
        const double expected = multinomial_delta(rotors, 40) / (time * 10 * rotors.particles);
        ratios[{kind, time}].push_back(cell(found, "counting", time).delta.value / expected);
      }
      ++kind;
    }
  }
  for (const auto& [key, values] : ratios) {
    CAPTURE(rotors.dimensions, rotors.samples, key.first, key.second);
    check_agrees(mean_of(values), 1);
    CHECK(mean_of(values).se < 0.06);
  }
}

TEST_CASE("self is unbiased for torque with four replicas, and a run is no judge of itself") {
  const Rotors rotors{.bins = 200, .samples = Edges(4, 100)};
  Vector exact, self;
  for (int seed = 0; seed < 100; ++seed) {
    const auto data = rotors.run(seed);
    const auto of = [&](const ReferenceChoice& reference) {
      return cell(deltas(Selection(data), {reference, {10}}), "torque", 10).delta.value;
    };
    exact.push_back(of(ExactReference{}));
    self.push_back(of(SelfReference{}));
    if (seed == 0) CHECK(of(&data) == self.back());
  }
  const Measured bias = mean_of(difference(self, exact));
  check_agrees(bias, 0);
  CHECK(bias.se < 0.04 * mean_of(exact).value);
}

TEST_CASE("self charges each estimator with half of a real gap") {
  const Rotors rotors{.particles = 100, .shortest = 10, .strength = 0.1, .torque_scale = 2};
  const auto data = rotors.run(1);
  const Vector f = exact_profile(rotors.truth());
  const double power =
      overlap(f, f, measures(data.description().layout.grid)) - std::numbers::inv_pi;
  const Deltas found = deltas(Selection(data), {.times = {100}});
  CHECK(cell(found, "torque", 100).delta.value == Approx(power / 4).epsilon(0.2));
  CHECK_THAT(lines(found.remarks.warnings), says("balance fails"));
}

TEST_CASE("coarse bins cost what they cannot resolve, and the plan knows the best") {
  const Rotors rotors{.bins = 240, .particles = 50, .samples = Edges(8, 1000), .shortest = 10};
  const auto data = rotors.run(2);
  const Grid grid = data.description().layout.grid;
  const Vector f = exact_profile(rotors.truth()), slope = derivative(grid, f);
  const auto unresolved = [&](int bins) {  // ∫ f'² h² / 12, less what the finest grid misses too
    return overlap(slope, slope, measures(grid)) * square(grid.range()) / 12 *
           (1 / square(bins) - 1 / square(grid.bins));
  };
  const auto reference = GENERATE(ReferenceChoice{ExactReference{}}, ReferenceChoice{});
  CHECK(deltas(Selection(data), {reference, {1}, {30}}).rows[0].unresolved ==
        Approx(unresolved(30)).epsilon(0.03));

  constexpr double target = 3e-4;
  const auto law = [&](int bins) {
    return multinomial_delta(rotors, bins) * 0.1 / rotors.particles;
  };
  const auto time_for = [&](int bins) {
    return unresolved(bins) < target ? law(bins) / (target - unresolved(bins)) : HUGE_VAL;
  };
  const Plan found = plan(Selection(data), reference, {}, target);
  const Forecast &counted = found.rows[0], &integrated = found.rows[1];
  check_agrees(counted.a, law(240));
  CHECK(counted.time == Approx(law(240) / target).epsilon(0.06));
  const int best = std::ranges::min(grid.divisors(), {}, time_for);
  CHECK(time_for(static_cast<int>(counted.best_bins)) < 1.1 * time_for(best));
  CHECK(counted.best_time == Approx(time_for(best)).epsilon(0.15));
  CHECK(integrated.gain == Approx(counted.a.value / integrated.a.value));
  CHECK(found.remarks.warnings.empty());
}

TEST_CASE("a plan from a pilot that is shorter than the correlation time is flagged") {
  const auto data = Rotors{.samples = Edges(16, 100), .step = 0.02}.run(1);
  CHECK_THAT(lines(plan(Selection(data), {}, {}, 1e-6).remarks.warnings),
             says("not yet fall as 1/t"));
}

TEST_CASE("two standard errors cover the truth, and sound runs draw no warning") {
  const int replicas = GENERATE(1, 2, 4), dimensions = replicas == 2 ? 3 : 2;
  Rotors rotors{.dimensions = dimensions, .bins = 24, .particles = 4, .step = 0.9};
  rotors.samples.assign(replicas, 1000 / replicas);
  const Vector truth = exact_profile(rotors.truth());
  const Boltzmann factor(rotors.truth());
  const Grid whole{dimensions, rotors.symmetry, 1};
  const auto weighted = [&](double x) {
    return factor(x) * (dimensions == 2 ? std::cos(2 * x) : 1.5 * square(std::cos(x)) - 0.5);
  };
  const double order = bin_means(whole, weighted)[0] / bin_means(whole, factor)[0];
  const std::string order_name = dimensions == 2 ? "cos2" : "p2";

  constexpr int seeds = 400;
  std::map<std::string, Vector> hits;
  std::map<std::string, std::vector<Measured>> errors;
  const auto score = [&](const std::string& name, const Measured& found, double expected) {
    if (!std::isnan(found.se))
      hits[name].push_back(std::abs(found.value - expected) < 2 * found.se);
  };
  int warned = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    const auto data = rotors.run(seed);
    const Profile found = profile(Selection(data), {});
    const Deltas measured = deltas(Selection(data), {.times = {5}});
    for (const char* name : {"counting", "torque", "spectral"}) {
      const Curve& one = curve(found, name);
      for (int bin = 0; bin < rotors.bins; ++bin)
        score(name, {one.value[bin], one.se[bin]}, truth[bin]);
      errors[name].push_back(cell(measured, name, 5).delta);
    }
    const Summary rows = summary(Selection(data));
    score("order", row(rows, order_name), order);
    score("order from torques", row(rows, order_name + "_torque"), order);
    score("temperature", row(rows, "implied_temperature"), rotors.temperature);
    warned += rows.remarks.warnings.empty() ? 0 : 1;
  }
  for (const auto& [name, all] : errors) {
    Vector values;
    for (const Measured& one : all) {
      if (!std::isnan(one.value)) values.push_back(one.value);
    }
    const double expected = mean_of(values).value;
    for (const Measured& one : all) score("delta of " + name, one, expected);
  }
  for (const auto& [name, covered] : hits) {
    CAPTURE(dimensions, replicas, name);
    CHECK(covered.size() > 0.9 * seeds);
    CHECK(mean_of(covered).value >= 0.90);
    CHECK(mean_of(covered).value <= (name == "temperature" ? 0.99 : 0.98));  // that one is cautious
  }
  CHECK(warned < 0.03 * seeds);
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

TEST_CASE("looking at the running error after every block seldom stops a run too early") {
  const int replicas = GENERATE(1, 2, 4, 16);
  const double step = GENERATE(0.15, 0.9);
  const Rotors rotors{
      .bins = 24, .particles = 2, .samples = Edges(replicas, 4000 / replicas), .step = step};
  const auto space = angle_space(rotors.description());
  const Vector truth = exact_profile(rotors.truth());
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
