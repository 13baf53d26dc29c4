#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sampling/block.hpp"
#include "sampling/box.hpp"
#include "sampling/field.hpp"

namespace torsamp::sampling {

enum class Torques {
  none,   // orientations alone were sampled
  total,  // `internal` holds the whole torque and the field is unknown, as in an import
  split,  // internal and external torques are apart, and the field is known
};

/// What a set of blocks means: all that statistics may know of where they came from.
struct Description {
  Layout layout;
  double temperature = 1;         // kT, in the torques' unit
  double interval = 1;            // time between samples
  std::string time_unit = "tau";  // tau, sweeps, steps, frames, ...
  std::int64_t shortest = 1;      // samples in the first block
  Torques torques = Torques::split;
  bool has_energy = true;  // whether blocks hold the pair energy
  bool ideal = false;      // free rotors, for which f is exp(-V/kT)
  Field field;

  /// Further settings, by key, that must agree before two sets of blocks may be pooled.
  std::map<std::string, std::string> physics;

  /// For people: the resolved study as INI text, or what an import assumed.
  std::string provenance;

  /// Doubts that belong to the data, one line each. Every table repeats them, and pooling keeps
  /// all.
  std::vector<std::string> warnings;

  double boltzmann = 0;  // kT per kelvin if the user gave the temperature in kelvin, else 0
  Box box;               // as it was at the start; without edges if it is not known
};

/// "key (this against that)" for everything that forbids pooling; empty if nothing does.
std::vector<std::string> differences(const Description& a, const Description& b);

}  // namespace torsamp::sampling
