// When the task that watches a study's error ends, it leaves a summary of each finished replica, so
// that the next need not read them all again. The file is only a cache. One that is missing,
// damaged or made for anything else is ignored.
#pragma once

#include <map>
#include <vector>

#include "ensemble/job.hpp"

namespace torsamp::ensemble {

struct ReplicaSummary {
  store::ReplicaHeader header;
  std::vector<double> numbers;  // from statistics::RunningError
};

/// By replica.
using Summaries = std::map<std::int64_t, ReplicaSummary>;

/// A summary has no course in time. The error needs that only below 40 replicas of equal length, so
/// the cache is kept once there are safely more.
inline constexpr std::size_t fewest_summaries = 64;

Summaries load_summaries(const Job& job);

/// Does nothing if they are too few, or cannot be written.
void save_summaries(const Job& job, const Summaries& summaries);

}  // namespace torsamp::ensemble
