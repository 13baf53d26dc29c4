#include "statistics/estimators/layer_modes.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <unsupported/Eigen/FFT>

#include "support/error.hpp"

namespace torsamp::statistics {
namespace {

// The fast transform takes a time in proportion to the largest prime factor of its length. Above
// this one, a convolution of a longer and better length is quicker.
constexpr std::size_t largest_fast_factor = 23;

bool is_fast_length(std::size_t length) {
  for (std::size_t factor = 2; factor <= largest_fast_factor; ++factor) {
    while (length % factor == 0) length /= factor;
  }
  return length == 1;
}

std::vector<std::complex<double>> fast_fourier(const std::vector<std::complex<double>>& terms) {
  thread_local Eigen::FFT<double> fft;  // it keeps its plans, and scratch space
  std::vector<std::complex<double>> sums;
  fft.fwd(sums, terms);
  return sums;
}

}  // namespace

LayerModes::LayerModes(const sampling::Description& description)
    : edge_(description.box[description.layout.grid.dimensions - 1]) {
  const std::size_t layers = description.layout.layers;
  if (layers == 0) {
    support::refuse("no positions were sampled; set sampling.layers, or import --layers");
  }
  if (!(description.box.volume() > 0)) support::refuse("the box of these layers is not known");
  const bool is_periodic = description.box.periodic[description.layout.grid.dimensions - 1];
  const double turn = std::numbers::pi / static_cast<double>(layers);
  const auto add = [&](std::size_t n, double phase) {
    const double norm = std::sqrt((n == 0 || n == layers ? 1 : 2) / edge_);
    modes_.push_back({n, std::polar(norm, phase - turn * static_cast<double>(n) / 2)});
  };
  for (std::size_t n = 0; n < layers; n += 2) add(n, 0);
  even_modes_ = modes_.size();
  for (std::size_t n = 1; n < layers; n += 2)
    is_periodic ? add(n + 1, std::numbers::pi / 2) : add(n, 0);

  const std::size_t length = 2 * layers;
  if (is_fast_length(length)) return;
  kernel_.resize(std::bit_ceil(2 * length));
  for (std::size_t k = 0; k < length; ++k) {
    chirp_.push_back(std::polar(1.0, -turn / 2 * static_cast<double>(k * k % (2 * length))));
    kernel_[k] = kernel_[(kernel_.size() - k) % kernel_.size()] =
        std::conj(chirp_[k]) / static_cast<double>(kernel_.size());
  }
  kernel_ = fast_fourier(kernel_);
}

double LayerModes::wave_number(std::size_t mode) const {
  return std::numbers::pi * static_cast<double>(modes_[mode].half_waves) / edge_;
}

// The discrete Fourier transform over twice the box, of terms that are padded with zeros.
std::vector<LayerModes::Complex> LayerModes::transform(std::vector<Complex> terms) const {
  terms.resize(chirp_.empty() ? 2 * size() : kernel_.size());
  if (chirp_.empty()) return fast_fourier(terms);
  for (std::size_t k = 0; k < chirp_.size(); ++k) terms[k] *= chirp_[k];
  terms = fast_fourier(terms);
  for (std::size_t k = 0; k < terms.size(); ++k) terms[k] = std::conj(terms[k] * kernel_[k]);
  terms = fast_fourier(terms);
  for (std::size_t k = 0; k < chirp_.size(); ++k) terms[k] = std::conj(terms[k]) * chirp_[k];
  return terms;
}

Vector LayerModes::amplitudes(const Vector& values) const {
  const auto sums = transform({values.begin(), values.end()});
  Vector found;
  for (const auto& [n, factor] : modes_) found.push_back(thickness() * (factor * sums[n]).real());
  return found;
}

// Integration by parts gives ∫ ρ g = ∫ ρ' g' / k², and g' / k is the imaginary part where g is the
// real one. Binning damps both sides by the same factor, so only aliasing is left.
Vector LayerModes::amplitudes_from_slope(const Vector& slope) const {
  const auto sums = transform({slope.begin(), slope.end()});
  Vector found(size());
  for (std::size_t m = 1; m < size(); ++m) {
    found[m] =
        thickness() * (modes_[m].factor * sums[modes_[m].half_waves]).imag() / wave_number(m);
  }
  return found;
}

Vector LayerModes::values(const Vector& amplitudes) const {
  std::vector<Complex> terms(size() + 1);
  for (std::size_t m = 0; m < size(); ++m)
    terms[modes_[m].half_waves] += amplitudes[m] * modes_[m].factor;
  terms = transform(std::move(terms));
  Vector found(size());
  for (std::size_t layer = 0; layer < size(); ++layer) found[layer] = terms[layer].real();
  return found;
}

}  // namespace torsamp::statistics
