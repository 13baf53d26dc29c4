#include <map>

#include "tables.hpp"

using namespace tables;

namespace {

// Counting's Δ for one independent orientation: Σ p (1 - p) / measure.
double multinomial_delta(const Rotors& rotors, int bins) {
  auto description = rotors.truth();
  description.layout.grid.bins = bins;
  const Vector f = exact_profile(description).values, measure = measures(description.layout.grid);
  return sum_of(f) - overlap(f, f, measure);
}

}  // namespace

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
    Analysis analysis = analysis_of(data);
    analysis.add_reference("other", analysis_of(other));
    for (const char* reference : {"exact", "self", "other"}) {
      const Table found = analysis.table("error", {{"reference", reference}, {"time", "1,10"}});
      for (const double time : {1, 10}) {
        const double expected = multinomial_delta(rotors, 40) / (time * 10 * rotors.particles);
        ratios[{kind, time}].push_back(delta(found, "counting", time).value / expected);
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
    const auto of = [&](const char* reference) {
      return delta(table("error", data, {{"reference", reference}, {"time", "10"}}), "torque", 10)
          .value;
    };
    exact.push_back(of("exact"));
    self.push_back(of("self"));
    if (seed > 0) continue;
    CHECK(delta(error_against(data, data, {{"time", "10"}}), "torque", 10).value == self.back());
  }
  const Measured bias = mean_of(difference(self, exact));
  check_agrees(bias, 0);
  CHECK(bias.se < 0.04 * mean_of(exact).value);
}

TEST_CASE("self charges each estimator with half of a real gap") {
  const Rotors rotors{.particles = 100, .shortest = 10, .strength = 0.1, .torque_scale = 2};
  const auto data = rotors.run(1);
  const Vector f = exact_profile(rotors.truth()).values;
  const double power =
      overlap(f, f, measures(data.description().layout.grid)) - std::numbers::inv_pi;
  const Table found = table("error", data, {{"time", "100"}});
  CHECK(delta(found, "torque", 100).value == Approx(power / 4).epsilon(0.2));
  CHECK_THAT(lines(found.warnings), says("balance fails"));
}

TEST_CASE("coarse bins cost what they cannot resolve, and the plan knows the best") {
  const Rotors rotors{.bins = 240, .particles = 50, .samples = Edges(8, 1000), .shortest = 10};
  const auto data = rotors.run(2);
  const Grid grid = data.description().layout.grid;
  const Vector f = exact_profile(rotors.truth()).values, slope = derivative(grid, f);
  const auto unresolved = [&](int bins) {  // ∫ f'² h² / 12, less what the finest grid misses too
    return overlap(slope, slope, measures(grid)) * square(grid.range()) / 12 *
           (1 / square(bins) - 1 / square(grid.bins));
  };
  const std::string reference = GENERATE("exact", "self");
  const Table coarse =
      table("error", data, {{"reference", reference}, {"time", "1"}, {"bins", "30"}});
  CHECK(column(coarse, "delta_resolved")[0] - column(coarse, "delta")[0] ==
        Approx(unresolved(30)).epsilon(0.03));

  constexpr double target = 3e-4;
  const auto law = [&](int bins) {
    return multinomial_delta(rotors, bins) * 0.1 / rotors.particles;
  };
  const auto time_for = [&](int bins) {
    return unresolved(bins) < target ? law(bins) / (target - unresolved(bins)) : HUGE_VAL;
  };
  const Table found = table("plan", data, {{"reference", reference}, {"target-error", "3e-4"}});
  const Curve a = curve(found, "a");
  check_agrees({a.value[0], a.se[0]}, law(240));
  CHECK(column(found, "time")[0] == Approx(law(240) / target).epsilon(0.06));
  const int best = std::ranges::min(grid.divisors(), {}, time_for);
  CHECK(time_for(static_cast<int>(column(found, "best_bins")[0])) < 1.1 * time_for(best));
  CHECK(column(found, "best_time")[0] == Approx(time_for(best)).epsilon(0.15));
  CHECK(column(found, "gain")[1] == Approx(a.value[0] / a.value[1]));
  CHECK(found.warnings.empty());
}

TEST_CASE("a plan from a pilot that is shorter than the correlation time is flagged") {
  const auto data = Rotors{.samples = Edges(16, 100), .step = 0.02}.run(1);
  CHECK_THAT(lines(table("plan", data, {{"target-error", "1e-6"}}).warnings),
             says("not yet fall as 1/t"));
}

TEST_CASE("two standard errors cover the truth, and sound runs draw no warning") {
  const int replicas = GENERATE(1, 2, 4), dimensions = replicas == 2 ? 3 : 2;
  Rotors rotors{.dimensions = dimensions, .bins = 24, .particles = 4, .step = 0.9};
  rotors.samples.assign(replicas, 1000 / replicas);
  const Vector truth = exact_profile(rotors.truth()).values;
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
    Analysis analysis = analysis_of(rotors.run(seed));
    const Table found = analysis.table("profile");
    const Table measured = analysis.table("error", {{"time", "5"}});
    for (const char* name : {"counting", "torque", "spectral"}) {
      const Curve one = curve(found, name);
      for (int bin = 0; bin < rotors.bins; ++bin)
        score(name, {one.value[bin], one.se[bin]}, truth[bin]);
      errors[name].push_back(delta(measured, name, 5));
    }
    const Table rows = analysis.table("summary");
    score("order", row(rows, order_name), order);
    score("order from torques", row(rows, order_name + "_torque"), order);
    score("temperature", row(rows, "implied_temperature"), rotors.temperature);
    warned += rows.warnings.empty() ? 0 : 1;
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
