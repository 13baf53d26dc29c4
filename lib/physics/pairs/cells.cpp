#include "physics/pairs/cells.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#define HWY_TARGET_INCLUDE "physics/pairs/cells.cpp"
#include "physics/simd/kernel-inl.hpp"
#include "physics/simd/set_bits-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

/// `length` cells from `first` on, which may pass the last one and go on from 0.
struct Stretch {
  std::int64_t first, length;
};

HWY_INLINE Stretch cells_within(const Cells& cells, int k, std::int64_t centre, double range) {
  const std::int64_t count = cells.counts[k];
  if (count == 1) return {0, 1};
  const auto half = static_cast<std::int64_t>(std::min(range * cells.per_length[k], 0x1p31)) + 2;
  const std::int64_t first = (centre - half) * count >> 32, last = (centre + half) * count >> 32;
  return {first < 0 ? first + count : first, std::min(last - first + 1, count)};
}

template <int dimensions>
std::size_t search_cells(const Cells& cells, std::uint32_t slot, const Cells::Search& search,
                         std::uint32_t* found) {
  const hn::ScalableTag<float> real;
  const hn::ScalableTag<std::int32_t> integer;
  const float *slack = cells.slack.data(), radius = search.radius + slack[slot];
  const std::int32_t* points[dimensions];
  hn::Vec<decltype(integer)> centre[dimensions];
  hn::Vec<decltype(real)> unit[dimensions];
  for (int k = 0; k < dimensions; ++k) {
    points[k] = reinterpret_cast<const std::int32_t*>(cells.points[k].data());
    centre[k] = hn::Set(integer, points[k][slot]);
    unit[k] = hn::Set(real, cells.unit[k]);
  }
  const std::uint32_t least = search.later_only ? slot + 1 : 0;
  const std::uint32_t* const none = found;
  const auto scan = [&](std::uint32_t begin, std::uint32_t end) HWY_ATTR {
    for (std::uint32_t j = std::max(begin, least); j < end; j += hn::Lanes(real)) {
      auto distance2 = hn::Zero(real);
      for (int k = 0; k < dimensions; ++k) {
        const auto difference = hn::Sub(hn::LoadU(integer, points[k] + j), centre[k]);
        const auto d = hn::Mul(hn::ConvertTo(real, difference), unit[k]);
        distance2 = hn::MulAdd(d, d, distance2);
      }
      const auto range = hn::Add(hn::LoadU(real, slack + j), hn::Set(real, radius));
      std::uint32_t close = bits_of(Flags<float, 1>{{hn::Lt(distance2, hn::Mul(range, range))}});
      close &= ((1U << std::min(end - j, 16U)) - 1) & ~(1U << std::min(slot - j, 16U));
      found = append_set_bits(close, j, found);
    }
  };
  if (cells.starts.size() == 2) {  // one cell holds all bodies
    scan(0, cells.starts[1]);
    return found - none;
  }

  Stretch stretch[3] = {{0, 1}, {0, 1}, {0, 1}};
  for (int k = 0; k < dimensions; ++k) {
    stretch[k] = cells_within(cells, k, cells.points[k][slot], radius + search.margin);
  }
  const auto [length, across, deep] = cells.counts;
  const std::int64_t past = stretch[0].first + stretch[0].length;
  for (std::int64_t c = stretch[2].first; c < stretch[2].first + stretch[2].length; ++c) {
    for (std::int64_t b = stretch[1].first; b < stretch[1].first + stretch[1].length; ++b) {
      const std::int64_t shaft = (c < deep ? c : c - deep) * across + (b < across ? b : b - across);
      const std::uint32_t* starts = &cells.starts[shaft * length];
      scan(starts[stretch[0].first], starts[std::min(past, length)]);
      if (past > length) scan(starts[0], starts[past - length]);
    }
  }
  return found - none;
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace torsamp::physics {
namespace {

/// Turns positions into Points. Its copies of the scales can stay in registers.
template <int dimensions>
struct Placer {
  Placer(const Cells& cells, const Bodies& bodies) : per_length(cells.per_length) {
    for (int k = 0; k < dimensions; ++k) columns[k] = bodies[cells.axes[k]];
  }

  std::uint32_t operator()(std::size_t body, int k) const {
    const double x = columns[k][body] * per_length[k];
    return std::abs(x) < 0x1p62 ? static_cast<std::int64_t>(x) : 0;
  }

  std::array<double, 3> per_length;
  std::array<const double*, 3> columns{};
};

template <int dimensions>
void fill_cells(Cells& cells, const Bodies& bodies) {
  const Placer<dimensions> point(cells, bodies);
  const auto counts = cells.counts;
  const std::size_t size = bodies.size();
  std::uint32_t *slots = cells.slots.data(), *starts = cells.starts.data();
  for (std::size_t body = 0; body < size; ++body) {
    std::int64_t cell = 0;
    for (int k = dimensions - 1; k >= 0; --k) {
      if (counts[k] > 1) cell = cell * counts[k] + (point(body, k) * counts[k] >> 32);
    }
    slots[body] = cell;
    ++starts[cell];
  }
  std::partial_sum(starts, starts + cells.starts.size(), starts);
  for (std::size_t body = size; body-- > 0;) {
    const std::uint32_t slot = slots[body] = --starts[slots[body]];
    for (int k = 0; k < dimensions; ++k) cells.points[k][slot] = point(body, k);
  }
}

template <int dimensions>
void stretch_cells(Cells& cells, const Bodies& to, const double* distances) {
  const Placer<dimensions> end(cells, to);
  for (std::size_t body = 0, size = to.size(); body < size; ++body) {
    const std::uint32_t slot = cells.slots[body];
    for (int k = 0; k < dimensions; ++k) {
      std::uint32_t& point = cells.points[k][slot];
      point += static_cast<std::int32_t>(end(body, k) - point) / 2;
    }
    cells.slack[slot] = static_cast<float>(distances[body] / 2);
  }
}

void choose_grid(Cells& cells, const Bodies& bodies, double range) {
  const int dimensions = cells.dimensions = bodies.dimensions;
  const Periods box = bodies.periods();
  const auto longest = std::max_element(box.begin(), box.begin() + dimensions) - box.begin();
  double per_body = 1.0 / bodies.size();  // volume
  for (int k = 0; k < dimensions; ++k) {
    cells.axes[k] = (longest + k) % dimensions;
    cells.per_length[k] = 0x1p32 / box[cells.axes[k]];
    cells.unit[k] = 1 / cells.per_length[k];
    per_body *= box[k];
  }
  // Shafts are wide enough for a run to fill a few vectors, and cells number at most two a body.
  const double section = 12 * per_body / range;
  const double width = std::max(range, dimensions == 2 ? section : std::sqrt(section));
  double spare = bodies.size() <= 96 ? 1 : 2.0 * bodies.size();  // so few are quicker read whole
  cells.counts = {1, 1, 1};
  for (int k = dimensions - 1; k >= 0; --k) {
    const double count = std::min(box[cells.axes[k]] / (k == 0 ? range / 8 : width), spare);
    cells.counts[k] = count < 3 ? 1 : static_cast<std::int64_t>(count);
    spare /= cells.counts[k];
  }
}

}  // namespace

void Cells::sort(const Bodies& bodies, double range) {
  choose_grid(*this, bodies, range);
  const std::size_t size = bodies.size();
  starts.assign(counts[0] * counts[1] * counts[2] + 1, 0);
  slots.resize(bodies.stride(), size);
  for (int k = 0; k < dimensions; ++k) points[k].resize(size + max_lanes);
  dimensions == 2 ? fill_cells<2>(*this, bodies) : fill_cells<3>(*this, bodies);
  slack.assign(size + max_lanes, 0);
}

void Cells::stretch(const Bodies& to, const double* distances) {
  (dimensions == 2 ? stretch_cells<2> : stretch_cells<3>)(*this, to, distances);
}

std::size_t Cells::near(std::uint32_t slot, const Search& search, std::uint32_t* found) const {
  return (dimensions == 2 ? TORSAMP_ON_TARGET(search_cells<2>)
                          : TORSAMP_ON_TARGET(search_cells<3>))(*this, slot, search, found);
}

}  // namespace torsamp::physics
#endif
