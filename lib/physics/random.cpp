#include "physics/random.hpp"

#include <Random123/philox.h>

#include <algorithm>

#define HWY_TARGET_INCLUDE "physics/random.cpp"
#include "physics/simd/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

// Words come in blocks of 32, whatever the vector width: words 0 and 1 of eight counters, then
// their words 2 and 3.
constexpr std::size_t half_block = max_lanes, block = 2 * half_block, batch = 8 * block;
constexpr std::size_t place_of(std::size_t counter) {
  return counter / 8 * block + counter % 8 * 2;
}

/// Writes at least `count` words, and at most a batch, from word `first` of the step on.
void draw_words(const Stream& stream, std::int64_t step, std::size_t first, std::size_t count,
                std::int32_t* words) {
  const auto key = stream.key();
  const auto start = stream.counter(step, first / 4);
#if HWY_TARGET == HWY_SCALAR
  for (std::uint32_t k = 0; k < count / 4; ++k) {
    const auto drawn = philox4x32(philox4x32_ctr_t({{start[0] + k, start[1], start[2], start[3]}}),
                                  philox4x32_key_t({{key[0], key[1]}}));
    for (int w = 0; w < 4; ++w) words[place_of(k) + w / 2 * half_block + w % 2] = drawn.v[w];
  }
#else
  // Random123 has no vector form. Each word lives in the low half of a 64-bit lane, which is all
  // that the multiplication reads.
  const hn::ScalableTag<std::uint64_t> wide;
  const hn::ScalableTag<std::uint32_t> narrow;
  const hn::ScalableTag<std::int32_t> output;
  constexpr std::size_t width = hn::MaxLanes(wide), chains = 4;
  const auto m0 = hn::Set(narrow, PHILOX_M4x32_0), m1 = hn::Set(narrow, PHILOX_M4x32_1);
  for (std::size_t k = 0; k < count / 4; k += chains * width) {
    hn::Vec<decltype(wide)> c[chains][4];
    for (std::size_t j = 0; j < chains; ++j) {
      c[j][0] = hn::Add(hn::Iota(wide, j * width), hn::Set(wide, start[0] + k));
      for (int w = 1; w < 4; ++w) c[j][w] = hn::Set(wide, start[w]);
    }
    for (std::uint32_t round = 0; round < 10; ++round) {
      const auto k0 = hn::BitCast(wide, hn::Set(narrow, key[0] + round * PHILOX_W32_0));
      const auto k1 = hn::BitCast(wide, hn::Set(narrow, key[1] + round * PHILOX_W32_1));
      for (auto& x : c) {
        const auto p0 = hn::MulEven(hn::BitCast(narrow, x[0]), m0);
        const auto p1 = hn::MulEven(hn::BitCast(narrow, x[2]), m1);
        x[0] = hn::Xor3(hn::ShiftRight<32>(p1), x[1], k0);
        x[2] = hn::Xor3(hn::ShiftRight<32>(p0), x[3], k1);
        x[1] = p1;
        x[3] = p0;
      }
    }
    for (std::size_t j = 0; j < chains; ++j) {
      for (int w = 0; w < 4; w += 2) {
        const auto both = hn::OddEven(hn::BitCast(output, hn::ShiftLeft<32>(c[j][w + 1])),
                                      hn::BitCast(output, c[j][w]));
        hn::Store(both, output, words + place_of(k + j * width) + w / 2 * half_block);
      }
    }
  }
#endif
}

template <class Real>
void draw_normal(const Stream& stream, std::int64_t step, std::size_t total, double* out) {
  using V = Lanes<Real, std::min<int>(2, half_block / Lanes<Real>::width)>;
  alignas(64) std::int32_t words[batch];
  for (std::size_t first = 0; first < total; first += batch) {
    const std::size_t count = std::min(batch, total - first);
    draw_words(stream, step, first, count, words);
    for (std::size_t j = 0; j < count / 2; j += V::size) {
      const std::size_t k = j / half_block * block + j % half_block;
      // Folded about 0, where floats are dense, so that the tail reaches 6.6 in both precisions.
      V uniform = abs(load<V>(words + k) * 0x1p-31 + 0x1p-32);
      V radius = sqrt(-2 * log(uniform));
      Vec2<V> u = direction(load<V>(words + k + half_block) * (std::numbers::pi * 0x1p-31));
      store(radius * u.x, out + first + k);
      store(radius * u.y, out + first + k + half_block);
    }
  }
}

void draw_uniform(const Stream& stream, std::int64_t step, std::size_t skipped, std::size_t total,
                  double* out) {
  alignas(64) std::int32_t words[batch];
  for (std::size_t first = 0; first < total; first += batch) {
    const std::size_t count = std::min(batch, total - first);
    draw_words(stream, step, skipped + first, count, words);
    for (std::size_t k = 0; k < count; k += Doubles::size) {
      store(load(words + k) * 0x1p-32 + (0.5 + 0x1p-33), out + first + k);
    }
  }
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {
namespace {

std::size_t whole_blocks(const Columns& columns) {
  return round_up(columns.count() * columns.stride(), 2 * max_lanes);
}

}  // namespace

Stream::Stream(const study::Study& study, std::int64_t replica, Purpose purpose)
    : seed_(study.ensemble.seed ^ std::uint64_t{study.ensemble.salt} << 32),
      replica_(replica),
      purpose_(purpose),
      precision_(study.dynamics.precision) {}

void Stream::fill_normal(std::int64_t step, Columns& columns) const {
  const auto draw = precision_ == study::Precision::mixed ? TORSAMP_ON_TARGET(draw_normal<float>)
                                                          : TORSAMP_ON_TARGET(draw_normal<double>);
  draw(*this, step, whole_blocks(columns), columns[0]);
}

void Stream::fill_uniform(std::int64_t step, Columns& columns, std::size_t round) const {
  const std::size_t total = whole_blocks(columns);
  TORSAMP_ON_TARGET(draw_uniform)(*this, step, round * total, total, columns[0]);
}

double Stream::uniform(std::int64_t step, std::uint32_t index) const {
  const auto [c0, c1, c2, c3] = counter(step, index);
  const auto [k0, k1] = key();
  const auto drawn = philox4x32(philox4x32_ctr_t({{c0, c1, c2, c3}}), philox4x32_key_t({{k0, k1}}));
  return (drawn.v[0] + 0.5) * 0x1p-32;
}

std::array<std::uint32_t, 2> Stream::key() const {
  return {static_cast<std::uint32_t>(seed_), static_cast<std::uint32_t>(seed_ >> 32)};
}

std::array<std::uint32_t, 4> Stream::counter(std::int64_t step, std::uint32_t index) const {
  const auto high = static_cast<std::uint32_t>(step >> 32);  // steps stay below 2^56
  return {index, static_cast<std::uint32_t>(step),
          high | static_cast<std::uint32_t>(purpose_) << 24, replica_};
}

}  // namespace torsamp::physics
#endif
