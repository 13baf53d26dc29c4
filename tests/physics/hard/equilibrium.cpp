// Hard bodies against closed forms and quadrature.
#include <numbers>
#include <numeric>

#include "../estimates.hpp"
#include "brute_force.hpp"
#include "physics/description.hpp"
#include "sampling/accumulator.hpp"

namespace {

using namespace torsamp;
using std::numbers::pi;

constexpr double kt = 1.3;
constexpr int bins = 10;

/// The mean of each channel per orientation, and of the pressure and the density.
class Measured {
 public:
  Measured(const Keys& keys, int samples) {
    const auto study = study_of(
        Keys{{"system.temperature", fmt::format("{}", kt)}, {"sampling.equilibration", "3000"}} +
        keys);
    layout = physics::layout_of(study);
    const sampling::Accumulator accumulator(layout);
    const auto simulation = started(study);
    simulation->advance(study.sampling.equilibration);
    for (int k = 0; k < 32; ++k) {
      sampling::Block& block = blocks_.emplace_back(layout, k * (samples / 32));
      while (block.samples < samples / 32) {
        simulation->advance(study.sampling.interval);
        accumulator.add(simulation->observe(), block);
      }
    }
  }

  Estimate of(const std::function<double(const sampling::Block&)>& value) const {
    double sum = 0, squares = 0;
    for (const auto& block : blocks_) sum += value(block), squares += std::pow(value(block), 2);
    const double count = blocks_.size(), mean = sum / count;
    return {mean, std::sqrt(std::abs(squares / count - mean * mean) / (count - 1)) + 1e-6};
  }

  Estimate operator()(const char* channel, std::size_t k) const {
    return of([&](const auto& block) { return block[channel][k] / block.orientations; });
  }

  Estimate frame_mean(const char* name) const {
    return of([&](const auto& block) { return block[name][0] / block[name][1]; });
  }

  sampling::Layout layout;

 private:
  std::vector<sampling::Block> blocks_;
};

Vec3 axis_at(int dimensions, double angle, double azimuth = 0) {
  const double c = std::cos(angle), s = std::sin(angle);
  return dimensions == 2 ? Vec3{c, s, 0} : Vec3{s * std::cos(azimuth), s * std::sin(azimuth), c};
}

/// The integral of a function of the axis over each bin, by the midpoint rule.
std::vector<double> by_bin(const sampling::Grid& grid, int points,
                           const std::function<double(const Vec3&)>& function) {
  std::vector<double> sums(grid.bins);
  for (int k = 0; k < grid.bins * points; ++k) {
    const double angle = (k + 0.5) * grid.width() / points;
    sums[k / points] += function(axis_at(grid.dimensions, angle)) * grid.width() / points *
                        (grid.dimensions == 2 ? 1 : std::sin(angle));
  }
  return sums;
}

double total(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

void check_profile(const Measured& measured, const std::vector<double>& weights) {
  for (int bin = 0; bin < bins; ++bin) {
    CAPTURE(bin);
    check_agreement(measured("count", bin), {weights[bin] / total(weights)}, 6e-3);
    check_agreement(measured("cage", bin), {weights[bin] / total(weights)}, 3e-3);
  }
}

const char* field_in(int dimensions) { return dimensions == 2 ? "-2*(ux+0.5*uy)^2" : "-2*uz^2"; }

double boltzmann_factor(int dimensions, const Vec3& u) {
  return std::exp(2 * std::pow(dimensions == 2 ? u[0] + 0.5 * u[1] : u[2], 2) / kt);
}

}  // namespace

TEST_CASE("One hard body between walls has the profile and the pressure of its free length") {
  for (const Solid& solid : {Solid{2, 3, 1}, Solid{3, 3, 1}}) {
    const int d = solid.dimensions;
    constexpr double height = 3.4, side = 10;
    const Keys keys = solid.keys() + Keys{{"system.particles", "1"},
                                          {"system.box", d == 2 ? "10 3.4" : "10 10 3.4"},
                                          {"system.field", field_in(d)},
                                          {"walls.potential", "contact"},
                                          {"sampling.interval", "4"}};
    CAPTURE(keys);
    const Measured measured(keys, 64'000);
    const auto room = [&](const Vec3& u) {
      return std::max(height - 2 * solid.extent(u, d - 1), 0.0);
    };
    const auto weights = by_bin(measured.layout.grid, 2000,
                                [&](const Vec3& u) { return boltzmann_factor(d, u) * room(u); });
    check_profile(measured, weights);
    // The force on a wall is kT d(ln Z)/d(height).
    const double fitting = total(by_bin(measured.layout.grid, 2000, [&](const Vec3& u) {
      return room(u) > 0 ? boltzmann_factor(d, u) : 0;
    }));
    const double pressure = kt * fitting / total(weights) / std::pow(side, d - 1);
    check_agreement(measured.frame_mean("pressure"), {pressure}, 0.04 * pressure);
  }
}

TEST_CASE("One hard body under gravity has the joint density of its Boltzmann factor") {
  for (const Solid& solid : {Solid{2, 2, 1}, Solid{3, 2, 1}}) {
    for (const double coupling : {0.0, 0.5}) {
      const int d = solid.dimensions;
      constexpr int layers = 4, steps = 100;
      constexpr double height = 5;
      const Keys keys =
          solid.keys() +
          Keys{{"system.particles", "1"},
               {"system.box", d == 2 ? "10 5" : "10 10 5"},
               {"system.field", fmt::format("{0}*(0.6-{1}*u{0}^2)", "yz"[d - 2], coupling)},
               {"walls.potential", "contact"},
               {"sampling.layers", "4"},
               {"sampling.interval", "4"}};
      CAPTURE(keys);
      const Measured measured(keys, 16'000);
      std::vector<double> weights;
      for (int layer = 0; layer < layers; ++layer) {
        const auto row = by_bin(measured.layout.grid, steps, [&](const Vec3& u) {
          const double slope = (0.6 - coupling * u[d - 1] * u[d - 1]) / kt,
                       e = solid.extent(u, d - 1);
          const auto at = [&](int edge) {
            return std::clamp(edge * height / layers, e, height - e);
          };
          return (std::exp(-slope * at(layer)) - std::exp(-slope * at(layer + 1))) / slope;
        });
        weights.insert(weights.end(), row.begin(), row.end());
      }
      for (std::size_t cell = 0; cell < weights.size(); ++cell) {
        const double exact = weights[cell] / total(weights);
        if (exact > 0 && exact < 2e-3) continue;  // too few visits for an error bar
        CAPTURE(cell);
        check_agreement(measured("layer_slide", cell), {exact}, 6e-3);
        check_agreement(measured("layer_turn", cell), {exact}, 6e-3);
      }
    }
  }
}

TEST_CASE("Two hard bodies in a small box have the profile and the pressure of Onsager's volume") {
  for (const Solid& solid : {Solid{2, 4, 1}, Solid{3, 1.5, 1}}) {
    const int d = solid.dimensions;
    const double edge = 2.01 * solid.reach(), volume = std::pow(edge, d);
    const double l = solid.length, w = solid.width;
    const Keys keys = solid.keys() + Keys{{"system.particles", "2"},
                                          {"system.box", fmt::format("{}", edge)},
                                          {"system.field", field_in(d)},
                                          {"sampling.interval", "2"}};
    CAPTURE(keys);
    const Measured measured(keys, 96'000);
    const auto excluded = [&](const Vec3& u, const Vec3& v) {
      const double c = std::abs(sampling::dot(u, v)), s = std::sqrt(std::max(1 - c * c, 0.0));
      return d == 2 ? 2 * l * w * (1 + c) + (l * l + w * w) * s
                    : 2 * l * l * w * s + 2 * pi * l * w * w + 4 * pi * w * w * w / 3;
    };
    const sampling::Grid& grid = measured.layout.grid;
    const int points = d == 2 ? 100 : 16, azimuths = d == 2 ? 1 : 32;
    const auto weights = by_bin(grid, points, [&](const Vec3& u) {
      return boltzmann_factor(d, u) * total(by_bin(grid, points, [&](const Vec3& v) {
               double mean = 0;
               for (int k = 0; k < azimuths; ++k) {
                 const double azimuth = (k + 0.5) * pi / azimuths;
                 mean += excluded(u, d == 2 ? v : axis_at(3, std::acos(v[2]), azimuth)) / azimuths;
               }
               return boltzmann_factor(d, v) * (volume - mean);
             }));
    });
    check_profile(measured, weights);
    // Z = V ∫∫ w w (V - excluded), and P = kT d(ln Z)/dV.
    const double alone =
        total(by_bin(grid, points, [&](const Vec3& u) { return boltzmann_factor(d, u); }));
    const double pressure = kt * (1 / volume + alone * alone / total(weights));
    check_agreement(measured.frame_mean("pressure"), {pressure}, 0.01 * pressure);
  }
}

TEST_CASE("Hard cages agree with counting in the director's frame, with a field and without") {
  for (const Solid& solid : {Solid{2, 3, 1}, Solid{3, 2, 1}}) {
    for (const char* field : {"0", "-1.5*(ux+0.6*uy)^2+0.7*uy"}) {
      const int d = solid.dimensions;
      const Keys keys = solid.keys() + Keys{{"system.particles", d == 2 ? "8" : "24"},
                                            {"system.box", d == 2 ? "7.5" : "6.1"},
                                            {"system.field", field},
                                            {"sampling.symmetry", "polar"},
                                            {"sampling.frame", "director"},
                                            {"sampling.interval", "10"}};
      CAPTURE(keys);
      const Measured measured(keys, d == 2 ? 6400 : 1600);
      for (int bin = 0; bin < bins; ++bin) {
        CAPTURE(bin);
        check_agreement(measured.of([&](const auto& block) {
          return (block["cage"][bin] - block["count"][bin]) / block.orientations;
        }),
                        {}, 3e-3);
      }
      const std::array eigenvalues = d == 2 ? std::array{1, 1, 4} : std::array{2, 6, 20};
      for (int k = 0; k < 3; ++k) {
        check_agreement(measured.of([&](const auto& block) {
          const double by_cages = block["order_torque"][k] / (eigenvalues[k] * kt);
          return (by_cages - block["order"][k]) / block.orientations;
        }),
                        {}, 6e-3);
      }
    }
  }
}

TEST_CASE("Hard cages give back a constant pressure") {
  for (const Solid& solid : {Solid{2, 2, 1}, Solid{3, 0.5, 1}}) {
    const Keys keys = solid.keys() + Keys{{"system.particles", "40"},
                                          {"system.density", "0.2"},
                                          {"system.pressure", "0.8"},
                                          {"sampling.interval", "2"}};
    CAPTURE(keys);
    const Measured measured(keys, 16'000);
    check_agreement(measured.frame_mean("pressure"), {0.8}, 0.02);
    CHECK(measured.frame_mean("density").mean < 0.6 * 0.8 / kt);  // far from an ideal gas
  }
}

TEST_CASE("Hard bodies resume bit for bit, whether or not they are observed") {
  for (const Solid& solid : {Solid{2, 2, 1}, Solid{3, 1, 1}}) {
    const auto study = study_of(solid.keys() + Keys{{"system.particles", "120"},
                                                    {"system.density", "0.25"},
                                                    {"system.pressure", "2"},
                                                    {"sampling.equilibration", "40"}});
    const auto whole = started(study), first = started(study);
    whole->advance(90);
    first->advance(25);
    first->observe();
    const auto second = physics::resume(study, physics::check(study), 0, first->save());
    second->advance(65);
    CHECK(second->save() == whole->save());
    CHECK(second->observe().pressure == whole->observe().pressure);
  }
}
