#include "statistics/delta/running_error.hpp"
#include "tables.hpp"

using namespace tables;

namespace {

// An ideal gas in V = -(0.5 + 0.8 cos q) cos 2a + 0.6 sin q, where a is φ or θ and q = 2π z / edge.
// Between walls, (1.5 / d)⁴ is added for the distance d to each.
struct Gas {
  int dimensions = 2;
  bool has_walls = false;
  int layers = 48, bins = 24, replicas = 8, samples = 50;
  double force_scale = 1;
  static constexpr double edge = 12, width = 5, temperature = 1.3;
  static constexpr int particles = 100;

  double potential(double z, double angle) const {
    const double q = 2 * std::numbers::pi * z / edge;
    const double walls = has_walls ? std::pow(1.5 / z, 4) + std::pow(1.5 / (edge - z), 4) : 0;
    return walls - (0.5 + 0.8 * std::cos(q)) * std::cos(2 * angle) + 0.6 * std::sin(q);
  }

  torsamp::sampling::Description description() const {
    torsamp::sampling::Description made;
    made.layout = {.grid = {dimensions, Symmetry::head_tail, bins}, .layers = layers};
    made.temperature = temperature;
    made.torques = Torques::total;
    made.box.edges = {width, dimensions == 2 ? edge : width, dimensions == 2 ? 0 : edge};
    made.box.periodic[dimensions - 1] = !has_walls;
    return made;
  }

  // Independent samples by rejection, with forces and torques by central differences.
  MemoryDataset run(std::uint64_t seed) const {
    std::mt19937_64 engine(seed);
    const auto any = [&] { return static_cast<double>(engine() >> 11) * 0x1p-53; };
    const auto meaning = description();
    torsamp::sampling::Accumulator accumulator(meaning.layout);
    torsamp::sampling::Frame frame;
    const int axis = dimensions - 1;
    frame.resize(particles);
    frame.box = meaning.box;
    frame.position[axis].resize(particles);
    frame.force[axis].resize(particles);
    std::vector<std::vector<Block>> blocks(replicas);
    for (int k = 0; k < replicas * samples; ++k) {
      for (int i = 0; i < particles;) {
        const double z = edge * any(), h = 1e-5;
        const double angle = dimensions == 2 ? std::numbers::pi * any() : std::acos(any());
        if (any() >= std::exp(-(potential(z, angle) + 1.5) / temperature)) continue;
        frame.position[axis][i] = z;
        frame.force[axis][i] =
            force_scale * (potential(z - h, angle) - potential(z + h, angle)) / (2 * h);
        frame.phi[i] = angle;
        const double turning = (potential(z, angle - h) - potential(z, angle + h)) / (2 * h);
        const double phi = dimensions == 2 ? angle : 2 * std::numbers::pi * any();
        const auto u = direction(dimensions == 2 ? std::numbers::pi / 2 : angle, phi);
        const auto about = dimensions == 2
                               ? direction(0, 0)
                               : direction(std::numbers::pi / 2, phi + std::numbers::pi / 2);
        for (int c = 0; c < 3; ++c) {
          frame.u[c][i] = u[c];
          frame.internal[c][i] = turning * about[c];
        }
        ++i;
      }
      accumulator.add(frame, blocks[k / samples], 1);
    }
    return {meaning, blocks};
  }

  // Cell means of ρ, by the midpoint rule.
  Vector truth() const {
    constexpr int points = 20;
    const Grid grid = description().layout.grid, fine{dimensions, grid.symmetry, bins * points};
    Vector cells(layers * bins);
    for (int j = 0; j < layers * points; ++j) {
      for (int b = 0; b < fine.bins; ++b) {
        const double energy = potential((j + 0.5) * edge / (layers * points), fine.centre(b));
        cells[j / points * bins + b / points] += fine.measure(b) * std::exp(-energy / temperature);
      }
    }
    const double scale = particles / description().box.volume() * layers / sum_of(cells);
    for (int k = 0; k < layers * bins; ++k) cells[k] *= scale / grid.measure(k % bins);
    return cells;
  }

  Vector measure() const {
    Vector cells;
    for (int k = 0; k < layers * bins; ++k)
      cells.push_back(description().layout.grid.measure(k % bins) * edge / layers);
    return cells;
  }

  Options finest() const {
    return {{"joint", std::to_string(layers) + "," + std::to_string(bins)}};
  }
};

}  // namespace

TEST_CASE("every joint estimator finds the density of an ideal gas, and its errors cover") {
  // 53 layers take the transform for prime lengths, and 80 bins have a rest beyond their modes.
  Gas gas{GENERATE(2, 3), GENERATE(false, true)};
  if (gas.has_walls == (gas.dimensions == 2))
    gas.layers = 53;
  else
    gas.bins = 80;
  const Vector truth = gas.truth(), measure = gas.measure();
  std::map<std::string, double> errors;
  std::map<std::string, Vector> covered;
  for (int seed = 0; seed < 6; ++seed) {
    const Table found = table("profile", gas.run(seed), gas.finest());
    CHECK(lines(found.warnings).empty());
    CHECK(std::ranges::min(column(found, "spectral")) >= 0);
    for (const auto& [name, value, se] : curves(found)) {
      CHECK(sum_of_products(value, measure) == Approx(sum_of_products(truth, measure)));
      errors[name] += squared_distance(value, truth, measure);
      for (std::size_t k = 0; k < truth.size(); ++k) {
        if (truth[k] > 1e-3) covered[name].push_back(std::abs(value[k] - truth[k]) < 2 * se[k]);
        if (truth[k] < 1e-20 && name == "spectral") CHECK(value[k] == 0);
      }
    }
  }
  CAPTURE(gas.dimensions, gas.has_walls);
  for (const char* name : {"counting", "force_torque", "spectral"}) {
    CAPTURE(name);
    CHECK(mean_of(covered[name]).value == Approx(0.95).margin(0.04));
  }
  CHECK(errors["force_torque"] < errors["counting"] / 30);
  CHECK(errors["spectral"] < errors["force_torque"]);
}

TEST_CASE("the joint delta has counting's closed form, and the plan and the running error agree") {
  const Gas gas{.dimensions = GENERATE(2, 3), .has_walls = true, .replicas = 64, .samples = 10};
  const auto data = gas.run(1);
  Analysis analysis = analysis_of(data);
  const Table found = analysis.table("error", {{"joint", "48,24,12,6"}, {"time", "10"}});
  CHECK(column(found, "layers") == Vector{12, 48, 12, 48, 12, 48});
  CHECK(column(found, "layer_size")[0] == 1);
  const Curve deltas = curve(found, "delta");
  const Vector truth = gas.truth(), measure = gas.measure();
  const double per_area = sum_of_products(truth, measure);
  const double one_sample = per_area * sum_of(truth) - overlap(truth, truth, measure);
  check_agrees({deltas.value[1], deltas.se[1]}, one_sample / (10 * Gas::particles));

  const Table plan = analysis.table("plan", gas.finest());
  CHECK(column(plan, "a")[1] == Approx(10 * deltas.value[3]).epsilon(0.2));
  CHECK(column(plan, "best_layers")[0] > 1);
  RunningError running(data.description());
  for (int r = 0; r < gas.replicas; ++r) running.update(r, sum_over(data.blocks(r), {0, 10}));
  CHECK(running.estimate().value_or(PooledError{}).delta ==
        Approx(deltas.value[3] / gas.replicas).epsilon(0.2));
}

TEST_CASE("layers gives the density and the order") {
  const Gas gas{.dimensions = GENERATE(2, 3), .has_walls = true, .bins = 48, .replicas = 24};
  const Table found = table("layers", gas.run(2), {{"layers", "24"}});
  CHECK(column(found, "position")[1] == 0.75);
  const Grid grid = gas.description().layout.grid;
  const Vector truth = gas.truth();
  for (const std::string name : {"counting", "force_torque", "spectral"}) {
    const Curve density = curve(found, "density_" + name), order = curve(found, "order_" + name);
    CHECK(std::isnan(order.value[0]));
    for (int layer = 3; layer < 21; ++layer) {
      double mass = 0, moment = 0;
      for (int k = 0; k < 2 * gas.bins; ++k) {
        const double own = truth[2 * layer * gas.bins + k] * grid.measure(k % gas.bins) / 2;
        const double c = std::cos(grid.centre(k % gas.bins));
        mass += own;
        moment += own * (gas.dimensions == 2 ? 2 * c * c - 1 : 1.5 * c * c - 0.5);
      }
      check_agrees({density.value[layer], density.se[layer]}, mass);
      check_agrees({order.value[layer], order.se[layer]}, moment / mass);
      CHECK(order.se[layer] < 0.03);
    }
  }
}

TEST_CASE("the forces imply a temperature of their own") {
  Gas gas{.dimensions = GENERATE(2, 3), .has_walls = GENERATE(false, true), .layers = 96};
  const Measured sound = row(table("summary", gas.run(3)), "implied_temperature_force");
  check_agrees(sound, Gas::temperature);
  CHECK(sound.se < 0.06);
  gas.force_scale = 1.5;
  const Table wrong = table("summary", gas.run(3));
  check_agrees(row(wrong, "implied_temperature_force"), 1.5 * Gas::temperature);
  check_agrees(row(wrong, "implied_temperature"), Gas::temperature);
  CHECK_THAT(lines(wrong.warnings), says("the force balance fails") && !says("torque balance"));
}

TEST_CASE("joint tables work on the smallest grids, and refuse what they cannot give") {
  const Gas gas{GENERATE(2, 3), GENERATE(false, true), GENERATE(1, 2, 7), GENERATE(1, 2, 5), 2, 4};
  auto description = gas.description();
  description.torques = GENERATE(Torques::split, Torques::none);
  const auto made = gas.run(4);
  const MemoryDataset data(description, {made.blocks(0), made.blocks(1)});
  const Table found = table("profile", data, gas.finest());
  for (const Curve& one : curves(found)) {
    CHECK(std::isfinite(sum_of(one.value) + sum_of(one.se)));
  }
  if (!gas.has_walls && description.torques == Torques::none) {
    CHECK_THAT(lines(found.notes), says("unless a field or a surface pins them"));
  }
  CHECK_THAT(lines(table("layers", data).warnings), says("sample more bins"));
  CHECK_THROWS_WITH(table("profile", data, {{"joint", "3,1"}}), says("does not divide"));
  CHECK_THROWS_WITH(table("error", data, {{"joint", "1"}}), says("NZ,NANGLE"));
  CHECK_THROWS_WITH(table("plan", data, {{"joint", "1,1"}, {"bins", "1"}}), says("does not go"));
  CHECK_THROWS_WITH(table("layers", Rotors{.samples = {2}}.run(1)), says("sampling.layers"));
}
