// Which of Highway's targets are compiled. Must come before any of its headers.
#pragma once

// Only x86-64 has a choice of targets, and one pass is enough for a linter.
#if !defined(__x86_64__) || defined(__clang_analyzer__)
#define HWY_COMPILE_ONLY_STATIC
#endif

// A lower bit is a better target. Highway 1.0 has names neither for SSE2 nor for all that is better
// than AVX3. Without SSE2 the baseline on x86-64 is scalar in every version.
#define TORSAMP_UNUSED_X86_TARGETS ((HWY_AVX3 - 1) | HWY_SSSE3 | (1LL << 14))

// Vectors without a fixed size cannot be members of a struct.
#define TORSAMP_SIZELESS_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#define HWY_DISABLED_TARGETS (TORSAMP_UNUSED_X86_TARGETS | TORSAMP_SIZELESS_TARGETS)
