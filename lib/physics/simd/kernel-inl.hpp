// What a source with vector kernels includes, after it has defined HWY_TARGET_INCLUDE as its own
// path. Highway then compiles that source once for each target, each time in another namespace.
// Files named *-inl.hpp take part in every pass, and so have no include guard.

// clang-format off
#include "physics/simd/config.hpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <type_traits>

#include "physics/simd/target.hpp"
#include "physics/simd/lanes-inl.hpp"
#include "physics/simd/math-inl.hpp"
// clang-format on

/// The version of a function for the chosen target.
#define TORSAMP_ON_TARGET(function)                                                    \
  (std::array<decltype(&HWY_STATIC_DISPATCH(function)), 4>{                            \
      HWY_CHOOSE_AVX3(function), HWY_CHOOSE_AVX2(function), HWY_CHOOSE_SSE4(function), \
      &HWY_STATIC_DISPATCH(function)}[simd_target_index()])
