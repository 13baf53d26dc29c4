// The choice of vector instruction set.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace torsamp::physics {

/// Names of the targets that this processor can run, best first.
std::vector<std::string> simd_targets();

/// Kernels use this target from now on. Call it only while no simulation exists.
void use_simd_target(const std::string& name);

/// The target's place in the order avx512, avx2, sse4, baseline. At first it is the one that the
/// environment variable TORSAMP_SIMD names, or else the best.
std::size_t simd_target_index();

}  // namespace torsamp::physics
