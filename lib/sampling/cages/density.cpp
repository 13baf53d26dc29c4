#include "sampling/cages/density.hpp"

#include <numbers>

#include "sampling/angles.hpp"

namespace torsamp::sampling {
namespace {

constexpr std::size_t nodes = CageDensity::nodes;
using AtNodes = std::array<double, nodes>;

constexpr AtNodes places{-0.9602898564975363, -0.7966664774136267, -0.5255324099163290,
                         -0.1834346424956498, 0.1834346424956498,  0.5255324099163290,
                         0.7966664774136267,  0.9602898564975363};
constexpr AtNodes shares{0.1012285362903763, 0.2223810344533745, 0.3137066458778873,
                         0.3626837833783620, 0.3626837833783620, 0.3137066458778873,
                         0.2223810344533745, 0.1012285362903763};

// The coefficients of Lagrange's polynomial for each node.
constexpr auto lagrange = [] {
  std::array<AtNodes, nodes> found{};
  for (std::size_t j = 0; j < nodes; ++j) {
    found[j][0] = 1;
    for (std::size_t m = 0; m < nodes; ++m) {
      for (std::size_t k = nodes; m != j && k-- > 0;) {
        const double lower = k > 0 ? found[j][k - 1] : 0;
        found[j][k] = (lower - places[m] * found[j][k]) / (places[j] - places[m]);
      }
    }
  }
  return found;
}();

// A panel spans at most this many radians of the shortest wave, and this many kT. Eight nodes then
// follow the density to about 1e-7.
constexpr double widest_phase = 1.5, widest_rise = 0.5;

// A panel that lies this many kT above the lowest holds less than rounding, and needs no care.
constexpr double negligible_energy = 37;

constexpr int most_splits = 24;  // enough for a field of 1e7 kT

}  // namespace

int highest_wave(const std::vector<Field::Term>& terms) {
  int highest = 0;
  for (const Field::Term& term : terms) highest = std::max(highest, term.m + term.n);
  return highest;
}

double CageDensity::Panel::density(double t) const {
  double sum = 0;
  for (std::size_t k = nodes; k-- > 0;) sum = sum * t + powers[k];
  return sum;
}

double CageDensity::Panel::integral(double t) const {
  double sum = 0;
#pragma GCC unroll 8
  for (std::size_t k = 0; k < nodes; ++k)
    sum = sum * t + powers[nodes - 1 - k] * (1.0 / (nodes - k));
  return half * t * sum;
}

void CageDensity::add_panels(double from, double to, const Energy& energy, int splits_left) {
  Panel panel{(from + to) / 2, (to - from) / 2};
  for (std::size_t j = 0; j < nodes; ++j) {
    panel.values[j] = energy(panel.centre + panel.half * places[j]);
  }
  const auto [least, most] = std::ranges::minmax(panel.values);
  lowest_ = std::min(lowest_, least);
  const double rise = most - least;
  if (rise > widest_rise && least - rise < lowest_ + negligible_energy && splits_left > 0) {
    add_panels(from, panel.centre, energy, splits_left - 1);
    add_panels(panel.centre, to, energy, splits_left - 1);
  } else {
    panels_.push_back(panel);
  }
}

void CageDensity::fit(const Folding& folding, double from, double to, double waves,
                      const Energy& energy) {
  folding_ = folding;
  panels_.clear();
  lowest_ = HUGE_VAL;
  // Panels also end where the line is folded, which is where |sin x| has its kinks.
  const double length =
      folding.range / std::max(std::ceil(folding.range * waves / widest_phase), 1.0);
  for (double k = std::floor(from / length); k * length < to; ++k) {
    const double begin = std::max(from, k * length), end = std::min(to, (k + 1) * length);
    if (begin < end) add_panels(begin, end, energy, most_splits);
  }

  double total = 0;
  for (Panel& panel : panels_) {
    for (std::size_t j = 0; j < nodes; ++j) {
      double& value = panel.values[j];
      value = value == lowest_ ? 1 : std::exp(lowest_ - value);
      if (folding.mirrored) value *= std::abs(std::sin(panel.centre + panel.half * places[j]));
      total += panel.half * shares[j] * value;
    }
  }
  for (Panel& panel : panels_) {
    for (std::size_t j = 0; j < nodes; ++j) {
      panel.values[j] /= total;
      for (std::size_t k = 0; k < nodes; ++k) panel.powers[k] += panel.values[j] * lagrange[j][k];
    }
  }
}

void CageDensity::fit_slide(const Cages& cages, const Frame& frame, std::size_t body, int axis,
                            int layers, double down, double up) {
  const double edge = frame.box[axis], place = fractional_part(frame.position[axis][body] / edge);
  double from = place - std::max(down / edge, narrowest_cage);
  double to = place + std::max(up / edge, narrowest_cage);
  if (!frame.box.periodic[axis]) from = std::max(from, 0.0), to = std::min(to, 1.0);

  std::size_t terms = 0;  // of the longest series in the height
  for (const Field::Product& product : cages.field.products) {
    terms = std::max(terms, product.profile.size());
  }
  const Vec3 u = at(frame.u, body);
  fit({layers, 1}, from, to, std::numbers::pi * static_cast<double>(terms),
      [&](double x) { return terms > 0 ? cages.energy(edge * fractional_part(x), u) : 0; });
}

void CageDensity::spread(double* cells, std::size_t stride) const {
  const double width = folding_.range / folding_.cells;
  for (const Panel& panel : panels_) {
    // The panel lies within one lap, so its image on the grid is an interval too.
    const Folding::Point middle = folding_(panel.centre);
    const auto cell_at = [&](double place) {
      return std::clamp(static_cast<int>(place / width), 0, folding_.cells - 1);
    };
    const int first = cell_at(middle.place - panel.half), last = cell_at(middle.place + panel.half);
    const double per_half = middle.sense / panel.half;
    double below = panel.integral(-middle.sense);
    for (int cell = first; cell <= last; ++cell) {
      const double t = cell < last ? ((cell + 1) * width - middle.place) * per_half : middle.sense;
      const double above = panel.integral(t);
      cells[cell * stride] += std::max(middle.sense * (above - below), 0.0);
      below = above;
    }
  }
}

void CageDensity::for_each_node(const std::function<void(double, double)>& use) const {
  for (const Panel& panel : panels_) {
    for (std::size_t j = 0; j < nodes; ++j) {
      use(panel.centre + panel.half * places[j], panel.half * shares[j] * panel.values[j]);
    }
  }
}

}  // namespace torsamp::sampling
