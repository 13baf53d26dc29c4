#include "physics/simd/target.hpp"

// clang-format off
#include "physics/simd/config.hpp"
#include <hwy/targets.h>
// clang-format on

#include <algorithm>
#include <array>
#include <cstdlib>

#include "physics/simulation.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::physics {
namespace {

constexpr std::array<std::int64_t, 4> target_bits{HWY_AVX3, HWY_AVX2, HWY_SSE4, HWY_STATIC_TARGET};

std::string target_name(std::size_t index) {
  const std::int64_t bit = target_bits[index];
  if (bit == HWY_AVX3) return "avx512";
  if (bit == HWY_EMU128) return "scalar";
  const std::string name = support::lower(hwy::TargetName(bit));
  return name.starts_with("neon") ? "neon" : name;  // Highway's versions divide it differently
}

bool can_run(std::size_t index) {
  return (hwy::SupportedTargets() & HWY_TARGETS & target_bits[index]) != 0 ||
         target_bits[index] == HWY_STATIC_TARGET;
}

std::size_t target_named(const std::string& name) {
  for (std::size_t index = 0; index < target_bits.size(); ++index) {
    if (can_run(index) && (name.empty() || name == target_name(index))) return index;
  }
  support::refuse("TORSAMP_SIMD: this processor can run {}, but not {}",
                  support::join(simd_targets(), ", "), support::quote(name));
}

std::size_t& chosen_target() {
  static std::size_t index = [] {
    const char* name = std::getenv("TORSAMP_SIMD");
    return target_named(name != nullptr ? support::lower(name) : "");
  }();
  return index;
}

}  // namespace

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < target_bits.size(); ++index) {
    if (can_run(index)) names.push_back(target_name(index));
  }
  names.erase(std::unique(names.begin(), names.end()), names.end());  // the baseline may be any
  return names;
}

void use_simd_target(const std::string& name) { chosen_target() = target_named(name); }

std::size_t simd_target_index() { return chosen_target(); }

std::string simd_target() { return target_name(chosen_target()); }

}  // namespace torsamp::physics
