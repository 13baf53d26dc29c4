// Which of Highway's targets are compiled. Must come before any of its headers.
#pragma once

#ifdef __clang_analyzer__
#define HWY_COMPILE_ONLY_STATIC  // one pass is enough for a linter
#endif

// Vectors without a fixed size cannot be members of a struct.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
