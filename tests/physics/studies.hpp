// Studies for the tests of the physics, made by the real reader.
#pragma once

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <string>

#include "physics/models.hpp"
#include "physics/simd/target.hpp"
#include "physics/simulation.hpp"
#include "study/read.hpp"
#include "testing.hpp"

using Keys = std::map<std::string, std::string>;

template <>
struct Catch::StringMaker<Keys> {
  static std::string convert(const Keys& keys) {
    std::string text;
    for (const auto& [key, value] : keys) text += fmt::format("--{}='{}' ", key, value);
    return text;
  }
};

/// Keys of the second set win.
inline Keys operator+(const Keys& first, Keys second) {
  second.insert(first.begin(), first.end());
  return second;
}

inline torsamp::study::Study study_of(const Keys& keys) {
  const ScratchFolder folder;
  const Keys all =
      Keys{{"sampling.time", "1000"}, {"sampling.interval", "1"}, {"sampling.equilibration", "0"}} +
      keys;
  return torsamp::study::read_study(folder.write("study.ini", "[sampling]\nbins = 10\n"),
                                    {all.begin(), all.end()}, torsamp::physics::models());
}

inline std::unique_ptr<torsamp::physics::Simulation> started(const torsamp::study::Study& study,
                                                             std::int64_t replica = 0) {
  return torsamp::physics::start(study, torsamp::physics::check(study), replica,
                                 [] { return true; });
}

inline const Keys dilute_keys{{"system.model", "rectangles"},
                              {"system.particles", "64"},
                              {"system.box", "100 100"},
                              {"rectangles.length", "10"},
                              {"rectangles.width", "2"}};
inline const Keys tetratic_keys =
    dilute_keys +
    Keys{{"system.particles", "290"}, {"system.box", "75 75"}, {"rectangles.length", "4"}};
inline const Keys gay_berne_keys{{"system.model", "gay-berne"},
                                 {"system.particles", "500"},
                                 {"system.box", "10 10 25"},
                                 {"system.temperature", "0.5"}};

inline const std::vector<Keys> every_method{
    {{"dynamics.method", "langevin"}},
    {{"dynamics.method", "md"}, {"dynamics.thermostat-time", "0.1"}},
    {{"dynamics.method", "brownian"}},
    {{"dynamics.method", "brownian"}, {"dynamics.scheme", "leimkuhler-matthews"}},
    {{"dynamics.method", "monte-carlo"}}};

/// The models that every method can sample.
inline std::vector<torsamp::study::Model> smooth_models() {
  auto models = torsamp::physics::models();
  std::erase_if(models, [](const torsamp::study::Model& model) {
    return model.offers == torsamp::study::Offers::overlaps_and_cages;
  });
  return models;
}

/// A small, fairly dense system of any model, in a field and in a box with unequal edges. Keys that
/// have a default are moved off it, since values of 1 hide wrong powers.
inline Keys sample_system(const torsamp::study::Model& model) {
  Keys keys{
      {"system.model", model.name},
      {"system.particles", "21"},
      {"system.temperature", "1.3"},
      {"sampling.symmetry", "polar"},
      {"system.field", model.dimensions == 2 ? "0.7*ux*uy-0.4*sin(3*phi)" : "0.7*ux*uz-uy^3"}};
  if (model.offers == torsamp::study::Offers::nothing) return keys;
  double factor = 1.1, required = 3.7;
  for (const auto& parameter : model.parameters) {
    if (parameter.kind == torsamp::study::Parameter::Kind::flag) continue;
    if (keys.contains(model.name + "." + parameter.fallback)) continue;
    const double value =
        parameter.fallback.empty() ? required /= 1.6 : std::stod(parameter.fallback) * factor;
    factor = factor > 1 ? 0.85 : 1.1;
    keys[model.name + "." + parameter.name] = fmt::format("{}", value);
  }
  keys["system.box"] = model.dimensions == 2 ? "1e3 1e3" : "1e3 1e3 1e3";
  const auto shape = torsamp::physics::make_kernel(study_of(keys))->shape();
  const double edge = 2.05 * shape.cutoff;
  keys["system.box"] = fmt::format("{} {}", edge, 1.5 * edge);
  if (model.dimensions == 3) keys["system.box"] += fmt::format(" {}", 1.1 * edge);
  const double volume = 1.5 * edge * edge * (model.dimensions == 3 ? 1.1 * edge : 1);
  const double share = model.dimensions == 2 ? 0.35 : 0.1;
  keys["system.particles"] = std::to_string(static_cast<int>(share * volume / shape.volume) | 1);
  return keys;
}

/// Makes kernels use a target for as long as it lives.
struct OnTarget {
  explicit OnTarget(const std::string& name) { torsamp::physics::use_simd_target(name); }
  OnTarget(const OnTarget&) = delete;
  OnTarget& operator=(const OnTarget&) = delete;
  ~OnTarget() { torsamp::physics::use_simd_target(before); }

  std::string before = torsamp::physics::simd_targets().front();
};
