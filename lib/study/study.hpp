// The validated parameters of a study. The files in keys/ say what each means.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "study/configuration.hpp"
#include "study/model.hpp"

namespace torsamp::study {

struct System {
  std::string model;
  int dimensions = 2;
  Offers offers = Offers::nothing;
  bool ideal = false;                        // the model offers nothing
  std::map<std::string, double> parameters;  // the model's own keys, defaults filled in
  std::int64_t particles = 0;
  std::array<double, 3> box{};  // edge lengths; 0 where there is none
  double temperature = 1;       // kT
  std::string field = "0";      // formula in lower case, without spaces
  std::optional<Configuration> start;
};

enum class Method { langevin, brownian, md, monte_carlo };
enum class Scheme { euler, leimkuhler_matthews };
enum class Precision { mixed, full };

struct Dynamics {
  Method method = Method::langevin;
  Scheme scheme = Scheme::euler;  // of Brownian dynamics
  Precision precision = Precision::mixed;
  double time_step = 1e-3;  // tau; 1 sweep for Monte Carlo
  double friction = 1;
  double rotational_friction = 1;
  double thermostat_time = 1;  // tau; of molecular dynamics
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

  std::int64_t steps() const { return equilibration + samples * interval; }
};

struct Ensemble {
  std::int64_t replicas = 1;
  std::uint64_t seed = 1;
  std::uint32_t salt = 0;  // sets this study's random numbers apart from others with its seed
};

struct Study {
  System system;
  Dynamics dynamics;
  Sampling sampling;
  Ensemble ensemble;

  std::string resolved;  // INI text with every default filled in

  /// The study's identity: the values that decide what is sampled, by key. See read.cpp.
  std::map<std::string, std::string> physics;
};

}  // namespace torsamp::study
