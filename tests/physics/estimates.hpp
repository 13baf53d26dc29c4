// Means with standard errors, for the tests of equilibrium.
#pragma once

#include <functional>

#include "studies.hpp"

struct Estimate {
  double mean = 0, se = 0;
};

/// The means of a few numbers of each frame. Errors come from the spread between long blocks of one
/// run, which first settles for an eighth of its steps or for the study's equilibration.
inline std::vector<Estimate> estimates(
    const torsamp::study::Study& study, int steps, int interval,
    const std::function<std::vector<double>(const torsamp::sampling::Frame&)>& measure) {
  constexpr int blocks = 32;
  const auto simulation = started(study);
  simulation->advance(std::max<std::int64_t>(steps / 8, study.sampling.equilibration));
  const int samples = steps / blocks / interval;
  const std::size_t count = measure(simulation->observe()).size();
  std::vector<double> sums(count), squares(count);
  for (int block = 0; block < blocks; ++block) {
    std::vector<double> means(count);
    for (int sample = 0; sample < samples; ++sample) {
      simulation->advance(interval);
      const std::vector<double> values = measure(simulation->observe());
      for (std::size_t k = 0; k < count; ++k) means[k] += values[k] / samples;
    }
    for (std::size_t k = 0; k < count; ++k) sums[k] += means[k], squares[k] += means[k] * means[k];
  }
  std::vector<Estimate> found;
  for (std::size_t k = 0; k < count; ++k) {
    const double mean = sums[k] / blocks;
    found.push_back({mean, std::sqrt(std::abs(squares[k] / blocks - mean * mean) / (blocks - 1))});
  }
  return found;
}

/// `resolution` is the largest standard error at which the comparison still means something.
inline void check_agreement(const Estimate& a, const Estimate& b, double resolution) {
  CAPTURE(a.mean, a.se, b.mean, b.se);
  CHECK(std::abs(a.mean - b.mean) < 4.5 * std::hypot(a.se, b.se));
  CHECK(std::hypot(a.se, b.se) < resolution);
}

/// Gives one of every_method a step that suits it, and moves its other keys off their defaults.
inline Keys with_step(Keys keys, const char* inertial, const char* brownian) {
  const std::string& method = keys.at("dynamics.method");
  if (method == "monte-carlo") return keys + Keys{{"sampling.equilibration", "500"}};
  keys["dynamics.time-step"] = method == "brownian" ? brownian : inertial;
  keys["sampling.equilibration"] = fmt::format("{}", 2000 * std::stod(keys["dynamics.time-step"]));
  if (method == "md") return keys + Keys{{"dynamics.thermostat-time", "0.7"}};
  return keys + Keys{{"dynamics.friction", "1.4"}, {"dynamics.rotational-friction", "0.8"}};
}
