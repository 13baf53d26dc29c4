#pragma once

#include <string>
#include <vector>

#include "store/replica.hpp"

namespace torsamp::store {

/// "replica 3" or "replicas 0-3, 7".
std::string name_replicas(const std::vector<std::int64_t>& indices);

/// Lines that list the missing and the unfinished replicas. Headers are in the order of ids.
std::vector<std::string> shortfalls(const std::vector<Plan>& plans,
                                    const std::vector<ReplicaHeader>& headers);

/// Lines that list the replicas that blew up, whether they were planned or not.
std::vector<std::string> blow_ups(const std::vector<ReplicaHeader>& headers);

}  // namespace torsamp::store
