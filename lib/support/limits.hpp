// Sizes past which input is refused. docs/study.md lists them.
#pragma once

#include <cstdint>
#include <string_view>

namespace torsamp::support {

inline constexpr std::int64_t max_particles = 10'000'000;
inline constexpr std::int64_t max_bins = 1'000'000;
inline constexpr std::int64_t max_degree = 64;
inline constexpr std::int64_t max_replicas = 1'000'000;
inline constexpr std::int64_t max_steps = 1'000'000'000'000'000;  // per replica; exact as a double
inline constexpr std::int64_t max_formula_length = 4096;
inline constexpr std::int64_t max_study_bytes = 1 << 20;
inline constexpr std::int64_t max_csv_bytes = std::int64_t{2} << 30;

/// Bytes that this process may still allocate: the least of the machine's available memory, its
/// control group's limit and its address-space limit.
double available_memory();

/// Refuses unless `bytes` can be had. `purpose` completes "... needs about 3 GB".
void require_memory(double bytes, std::string_view purpose);

/// The same for the sum over several processes of one node, which share its memory and their
/// control group but not their address space.
void require_node_memory(double bytes, std::string_view purpose);

/// The cores that this process may keep busy, at least 1: the least of its affinity mask, what
/// SLURM gave its task, and its control group's quota.
int available_cores();

}  // namespace torsamp::support
