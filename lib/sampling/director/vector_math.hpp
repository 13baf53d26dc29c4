// Arithmetic without branches or calls, so that the compiler can vectorise the loops that use it.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

// A function with this mark is compiled for each of these instruction sets, and the loader chooses.
// The layer is built without fused operations, so all of them give the same bits.
#if defined(__x86_64__) && !defined(__clang__)
#define TORSAMP_VECTORISED [[gnu::target_clones("avx512f", "avx2", "default"), gnu::flatten]]
#else
#define TORSAMP_VECTORISED [[gnu::flatten]]
#endif

// No turn of the loop that follows reads what another writes.
#ifdef __clang__
#define TORSAMP_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define TORSAMP_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace torsamp::sampling {

/// Added to a length, it keeps a division by that length finite and changes no other result.
inline constexpr double tiny = 1e-140;

/// Σ term(i) over i < size, in eight partial sums whatever the vector width.
template <class Term>
double sum_of_terms(std::size_t size, const Term& term) {
  constexpr std::size_t lanes = 8;
  std::array<double, lanes> partial{};
  std::size_t i = 0;
  for (; i + lanes <= size; i += lanes) {
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < lanes; ++lane) partial[lane] += term(i + lane);
  }
  double sum = 0;
  for (; i < size; ++i) sum += term(i);
  return sum + (((partial[0] + partial[1]) + (partial[2] + partial[3])) +
                ((partial[4] + partial[5]) + (partial[6] + partial[7])));
}

/// A complex number. Unlike std::complex, its product has no branch for infinities.
struct Phasor {
  double x, y;

  Phasor operator*(const Phasor& b) const { return {x * b.x - y * b.y, x * b.y + y * b.x}; }
};

/// atan2(y, x). The angle is halved three times, after which the arctangent's series is short.
inline double argument(const Phasor& z) {
  double t = z.y / (std::sqrt(z.x * z.x + z.y * z.y) + std::abs(z.x) + tiny);
  t /= 1 + std::sqrt(1 + t * t);
  t /= 1 + std::sqrt(1 + t * t);
  double series = 0;
#pragma GCC unroll 16
  for (int n = 21; n > 0; n -= 2) series = 1.0 / n - t * t * series;
  const double from_axis = 8 * t * series;
  return z.x < 0 ? std::copysign(std::numbers::pi, z.y) - from_axis : from_axis;
}

/// exp(i angle) for |angle| <= π/2, by Taylor's series.
inline Phasor unit_phasor(double angle) {
  double cosine = 1, sine = 1;
#pragma GCC unroll 16
  for (int n = 20; n > 0; n -= 2) {
    cosine = 1 - angle * angle * (1.0 / (n * (n - 1))) * cosine;
    sine = 1 - angle * angle * (1.0 / (n * (n + 1))) * sine;
  }
  return {cosine, angle * sine};
}

}  // namespace torsamp::sampling
