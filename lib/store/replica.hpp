// What a result file holds besides blocks.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sampling/dataset.hpp"

namespace torsamp::store {

/// What a study set out to sample with one seed, so that what is missing can be listed.
struct Plan {
  std::uint64_t seed = 0;
  std::int64_t replicas = 0;
  std::int64_t samples = 0;  // per replica
  std::int64_t steps = 0;    // per replica, equilibration included

  bool operator==(const Plan&) const = default;
};

struct ReplicaHeader {
  sampling::ReplicaId id;
  std::int64_t samples = 0;
  std::int64_t steps = 0;  // taken so far, equilibration included
  double cpu_seconds = 0;  // spent on sampling
  std::string failure;     // why it blew up; its samples are then never used
};

/// Named arrays: the simulation's state, and its configuration as the rows of a start file.
using Arrays = std::map<std::string, std::vector<double>>;
inline constexpr const char* configuration_array = "configuration";

}  // namespace torsamp::store
