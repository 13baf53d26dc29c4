// The error Δ = ∫ (f - reference)², against sampling time and bin size.
#pragma once

#include <filesystem>
#include <variant>

#include "statistics/selection.hpp"

namespace torsamp::statistics {

struct SelfReference {};
struct ExactReference {};

/// The data themselves, exp(-V/kT), a CSV profile, or other data.
using ReferenceChoice =
    std::variant<SelfReference, ExactReference, std::filesystem::path, const sampling::Dataset*>;

struct DeltaOptions {
  ReferenceChoice reference;
  Vector times;           // default: 1, 2, 5, 10, ... times the shortest
  std::vector<int> bins;  // default: the finest
  bool all_bins = false;
  bool sphere = false;  // over the whole sphere, where `bins` counts the harmonics

  /// Null unless the reference is other data.
  const sampling::Dataset* other_data() const;
};

struct Delta {
  std::string estimator;
  double time;
  int bins;
  double bin_size;
  Measured delta;
  double unresolved;  // what the finest reference would add
  std::int64_t windows;
};

struct Deltas {
  std::vector<Delta> rows;  // by estimator, then time, then bins
  Remarks remarks;
};

Deltas deltas(const Selection& data, const DeltaOptions& options);

}  // namespace torsamp::statistics
