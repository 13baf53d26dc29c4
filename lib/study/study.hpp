// The validated parameters of a study. The files in keys/ say what each means.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "study/configuration.hpp"
#include "study/dynamics.hpp"
#include "study/model.hpp"

namespace torsamp::study {

struct System {
  std::string model;
  int dimensions = 2;
  Offers offers = Offers::nothing;
  bool ideal = false;                        // the model offers nothing
  std::map<std::string, double> parameters;  // the model's own keys, defaults filled in
  std::int64_t particles = 0;
  std::array<double, 3> box{};    // edge lengths; 0 where there is none
  double temperature = 1;         // kT
  std::string field = "0";        // formula in lower case, without spaces
  bool field_has_height = false;  // whether it names z, or y in a plane
  double density = 0;             // 0 unless it was given
  double pressure = 0;            // 0 at constant volume
  std::optional<Configuration> start;
  bool aligned = false;  // without a file, the start is either that or random
};

/// Walls close the box's last axis.
struct Walls {
  enum class Potential { none, lj93, contact };
  Potential potential = Potential::none;
  double epsilon = 1, sigma = 1, cutoff = 5;

  bool exist() const { return potential != Potential::none; }
};

/// Times are whole numbers here. Sample k is taken after equilibration + (k + 1) interval steps.
struct Sampling {
  std::int64_t equilibration = 0;  // steps
  std::int64_t interval = 1;       // steps
  std::int64_t samples = 0;        // per replica
  std::int64_t shortest = 100;     // samples
  int bins = 1000;
  bool polar = false;
  int degree = 0;
  bool about_director = false;
  int director_fold = 2;
  int layers = 0;

  std::int64_t steps() const { return equilibration + samples * interval; }
};

struct Ensemble {
  std::int64_t replicas = 1;
  std::uint64_t seed = 1;
  std::uint32_t salt = 0;  // sets this study's random numbers apart from others with its seed
};

struct Study {
  System system;
  Walls walls;
  Dynamics dynamics;
  Sampling sampling;
  Ensemble ensemble;

  std::string resolved;              // INI text with every default filled in
  std::vector<std::string> ignored;  // keys that were given, but do not apply

  /// The study's identity: the values that decide what is sampled, by key. See read.cpp.
  std::map<std::string, std::string> physics;

  /// Whether walls or the field tell one height along the last axis from another.
  bool feels_height() const { return walls.exist() || system.field_has_height; }

  /// Cuts each step into that many, and keeps all times as they are.
  void divide_step(std::int64_t parts) {
    dynamics.time_step /= static_cast<double>(parts);
    sampling.interval *= parts;
    sampling.equilibration *= parts;
  }
};

}  // namespace torsamp::study
