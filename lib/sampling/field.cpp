#include "sampling/field.hpp"

#include <algorithm>
#include <complex>
#include <numbers>
#include <utility>

namespace torsamp::sampling {
namespace {

struct Chebyshev {
  double value, slope;
};

Chebyshev chebyshev(int n, double z) {
  Chebyshev now{1, 0}, before{z, 1};  // T(0) and T(-1)
  for (int k = 0; k < n; ++k) {
    before = std::exchange(
        now, {2 * z * now.value - before.value, 2 * (now.value + z * now.slope) - before.slope});
  }
  return now;
}

// (cosine - i sine) (ux + i uy)^power, whose real part is the bracket of the series.
std::complex<double> azimuthal(const Field::Term& term, const Vec3& u, int power) {
  std::complex<double> product(term.cosine, -term.sine);
  for (int k = 0; k < power; ++k) product *= std::complex(u[0], u[1]);
  return product;
}

double sum_of(const std::vector<Field::Term>& terms, const Vec3& u) {
  double sum = 0;
  for (const Field::Term& term : terms) {
    sum += chebyshev(term.n, u[2]).value * azimuthal(term, u, term.m).real();
  }
  return sum;
}

double profile_at(const std::vector<double>& profile, double fraction, bool periodic) {
  const double angle = periodic ? 2 * std::numbers::pi * fraction
                                : std::acos(std::clamp(2 * fraction - 1, -1.0, 1.0));
  double sum = 0;
  for (std::size_t k = 0; k < profile.size(); ++k) {
    const std::size_t order = periodic ? (k + 1) / 2 : k;
    const bool is_sine = periodic && k > 0 && k % 2 == 0;
    sum += profile[k] * (is_sine ? std::sin(order * angle) : std::cos(order * angle));
  }
  return sum;
}

/// The real numbers that lead the stored array, after the axis and whether there are walls.
template <class AnyField>
auto leading_numbers(AnyField& field) {
  auto& walls = field.walls;
  auto& outline = walls.outline;
  return std::array{&field.edge,          &walls.x3,           &walls.x9,
                    &walls.x12,           &walls.sigma,        &walls.cutoff,
                    &outline.half_length, &outline.half_width, &outline.radius,
                    &outline.stretch};
}

}  // namespace

double Field::potential(const Vec3& u) const { return sum_of(terms, u); }

double Field::potential(double z, const Vec3& u) const {
  double sum = potential(u);
  for (const Product& product : products) {
    sum += profile_at(product.profile, z / edge, !walls.exist) * sum_of(product.terms, u);
  }
  if (!walls.exist) return sum;
  const double extent = walls.outline.extent(u[axis]);
  return sum + walls.energy(z - extent) + walls.energy(edge - z - extent);
}

Vec3 Field::torque(const Vec3& u) const {
  Vec3 gradient{};
  for (const Term& term : terms) {
    const auto [value, slope] = chebyshev(term.n, u[2]);
    const auto along_x = value * term.m * azimuthal(term, u, term.m - 1);
    gradient[0] += along_x.real();
    gradient[1] -= along_x.imag();
    gradient[2] += slope * azimuthal(term, u, term.m).real();
  }
  return cross(gradient, u);
}

bool Field::is_axial() const {
  const auto axial = [](const std::vector<Term>& series) {
    return std::ranges::all_of(series, [](const Term& term) { return term.m == 0; });
  };
  return axial(terms) && std::ranges::all_of(products, axial, &Product::terms);
}

// Each product follows as the sizes of its profile and its terms, then the numbers of both.
std::vector<double> Field::height_numbers() const {
  if (!depends_on_height()) return {};
  std::vector<double> numbers{static_cast<double>(axis), walls.exist ? 1.0 : 0.0};
  for (const double* number : leading_numbers(*this)) numbers.push_back(*number);
  for (const auto& [profile, series] : products) {
    numbers.push_back(static_cast<double>(profile.size()));
    numbers.push_back(static_cast<double>(series.size()));
    numbers.insert(numbers.end(), profile.begin(), profile.end());
    for (const auto& [m, n, cosine, sine] : series) {
      numbers.insert(numbers.end(), {static_cast<double>(m), static_cast<double>(n), cosine, sine});
    }
  }
  return numbers;
}

bool Field::set_height_numbers(const std::vector<double>& numbers) {
  if (numbers.empty()) return true;
  constexpr int largest_count = 10'000;  // above the order and the size of any series
  std::size_t next = 0;
  bool sound = true;
  const auto real = [&] {
    sound = sound && next < numbers.size() && std::isfinite(numbers[next]);
    return sound ? numbers[next++] : 0;
  };
  const auto whole = [&](int most) {
    const double number = real();
    sound = sound && number >= 0 && number <= most;
    return sound ? static_cast<int>(number) : 0;
  };
  axis = whole(2);
  walls.exist = whole(1) == 1;
  for (double* number : leading_numbers(*this)) *number = real();
  for (products.clear(); sound && next < numbers.size();) {
    Product& product = products.emplace_back();
    product.profile.resize(whole(largest_count));
    product.terms.resize(whole(largest_count));
    for (double& coefficient : product.profile) coefficient = real();
    for (Term& term : product.terms)
      term = {whole(largest_count), whole(largest_count), real(), real()};
  }
  return sound && edge > 0;
}

}  // namespace torsamp::sampling
