#pragma once

#include <string>
#include <vector>

#include "store/replica.hpp"

namespace torsamp::store {

/// "replica 3" or "replicas 0-3, 7".
std::string name_replicas(const std::vector<std::int64_t>& indices);

/// Lines that list the missing, unfinished and failed replicas. Headers are in the order of ids.
std::vector<std::string> shortfalls(const std::vector<Plan>& plans,
                                    const std::vector<ReplicaHeader>& headers);

}  // namespace torsamp::store
