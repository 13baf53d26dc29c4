// The density ρ(z, u) on layers and bins. Its modes are waves along z times modes of the angle. For
// such a mode g, with the wave number k and R²g = -λg, equilibrium gives two estimates:
//
//   ⟨g⟩ = ⟨F ∂g/∂z⟩ / (k² kT)    and    ⟨g⟩ = ⟨t·Rg⟩ / (λ kT).
//
// `force_torque` weights them by k² and λ, which solves a Poisson equation for ρ. The third linear
// estimator is that from forces alone. No table shows it, but with it `spectral` can find its own
// weights for counting, force and torque.
#include <algorithm>
#include <cmath>

#include "statistics/estimators/angle_modes.hpp"
#include "statistics/estimators/layer_modes.hpp"
#include "statistics/estimators/space.hpp"
#include "statistics/estimators/torque_integral.hpp"

namespace torsamp::statistics {
namespace {

// A band needs several modes to show its power, and the spectrum must not change much across it.
// Bands have at least this many waves of one parity, and further out a fifth of their position.
constexpr std::size_t narrowest_band = 3, band_divisor = 5;

// Cells at a wall that hold no sample, though an estimate expects this many, are inside the wall.
// Chance would leave them empty less than once in a hundred times.
constexpr double samples_missed_in_wall = 5;

class JointSpace : public Space {
 public:
  JointSpace(const sampling::Description& description, double particles)
      : layout_(description.layout),
        temperature_(description.temperature),
        has_walls_(!description.box.periodic[layout_.grid.dimensions - 1]),
        waves_(description),
        angles_(layout_.grid),
        integral_(layout_.grid),
        bin_measure_(measures(layout_.grid)),
        per_area_(particles * waves_.edge() / description.box.volume()) {
    if (description.torques != sampling::Torques::none) names.emplace_back("force_torque");
    finest = {layout_.grid.bins, layout_.layers};
    const Vector cells = scaled(bin_measure_, waves_.thickness());
    for (int layer = 0; layer < finest.layers; ++layer)
      measure.insert(measure.end(), cells.begin(), cells.end());
    uniform.assign(measure.size(), per_area_ / sum_of(measure));
    has_rest = angles_.has_rest;
    angles_.functions.insert(angles_.functions.begin(), finest.bins,
                             1 / std::sqrt(sum_of(bin_measure_)));
    angles_.eigenvalues.insert(angles_.eigenvalues.begin(), 0);
    make_bands();
  }

  Estimates estimates(const sampling::Block& block) const override {
    Estimates found{block.orientations, {density(block, "layer_count")}};
    const Vector counted = spectra(found.values[counting], &LayerModes::amplitudes);
    found.modes = {modes_of(counted)};
    if (names.size() <= torque) return found;
    const Vector forced = spectra_by_force(block, counted), force_modes = modes_of(forced);
    Vector gap = difference(
        spectra(density_by_torque(block, found.values[counting]), &LayerModes::amplitudes), forced);
    const Vector gap_modes = modes_of(gap);

    // The rest has one weight for each wave. The leading modes then get what they differ from it.
    const std::size_t layers = waves_.size();
    const double rest = angles_.eigenvalues.back() * finest.bins / angles_.eigenvalues.size();
    Vector both = force_modes, correction(both.size());
    for (std::size_t n = 0; n < layers; ++n) {
      const auto weight = [k = waves_.wave_number(n)](double eigenvalue) {
        return eigenvalue > 0 ? eigenvalue / (k * k + eigenvalue) : 0;
      };
      for (std::size_t m = 0, k = n; k < both.size(); ++m, k += layers) {
        both[k] += weight(angles_.eigenvalues[m]) * gap_modes[k];
        correction[k] = (weight(angles_.eigenvalues[m]) - weight(rest)) * gap_modes[k];
      }
      for (std::size_t k = n; k < gap.size(); k += layers)
        gap[k] = forced[k] + weight(rest) * gap[k];
    }
    add_scaled(gap, 1, spectra_of(correction));
    found.values.insert(found.values.end(), {cells_of(gap), cells_of(forced)});
    found.modes.insert(found.modes.end(), {both, force_modes});
    return found;
  }

  void add_modes(const Vector& amplitudes, Vector& values) const override {
    add_scaled(values, 1, cells_of(spectra_of(amplitudes)));
  }

  Vector nearest_distribution(Vector values, const Estimates& sampled) const override {
    if (has_walls_) {
      clear_wall(values, sampled, 0, finest.bins);
      clear_wall(values, sampled, std::ssize(values) - finest.bins, -finest.bins);
    }
    const double mass = sum_of_products(values, measure);
    return non_negative(scaled(std::move(values), per_area_ / mass), measure);
  }

 private:
  // A spectrum is the amplitudes of the waves along z. Those of all bins are kept end to end.
  Vector spectra(const Vector& cells, Vector (LayerModes::*transform)(const Vector&) const) const {
    Vector found, column(finest.layers);
    found.reserve(cells.size());
    for (int bin = 0; bin < finest.bins; ++bin) {
      for (int layer = 0; layer < finest.layers; ++layer)
        column[layer] = cells[layer * finest.bins + bin];
      const Vector own = (waves_.*transform)(column);
      found.insert(found.end(), own.begin(), own.end());
    }
    return found;
  }

  Vector cells_of(const Vector& all) const {
    Vector cells(all.size());
    for (int bin = 0; bin < finest.bins; ++bin) {
      const auto first = all.begin() + bin * finest.layers;
      const Vector column = waves_.values({first, first + finest.layers});
      for (int layer = 0; layer < finest.layers; ++layer)
        cells[layer * finest.bins + bin] = column[layer];
    }
    return cells;
  }

  // From the spectra of the bins to those of the angle's modes, and back.
  Vector modes_of(const Vector& of_bins) const {
    return combine(of_bins, angles_.eigenvalues.size(), [&](std::size_t mode, std::size_t bin) {
      return angles_.functions[mode * finest.bins + bin] * bin_measure_[bin];
    });
  }

  Vector spectra_of(const Vector& modes) const {
    return combine(modes, finest.bins, [&](std::size_t bin, std::size_t mode) {
      return angles_.functions[mode * finest.bins + bin];
    });
  }

  template <class Matrix>
  Vector combine(const Vector& given, std::size_t count, const Matrix& entry) const {
    Vector found, factors(given.size() / waves_.size());
    for (std::size_t row = 0; row < count; ++row) {
      for (std::size_t k = 0; k < factors.size(); ++k) factors[k] = entry(row, k);
      Vector sum(waves_.size());
      add_series(given, factors, sum);
      found.insert(found.end(), sum.begin(), sum.end());
    }
    return found;
  }

  Vector density(const sampling::Block& block, const char* channel) const {
    Vector values = block[channel];
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] *= per_area_ / (block.orientations * measure[k]);
    return values;
  }

  // kT ∂ρ/∂z is the density of force. It says nothing of the flat wave, which comes from counting.
  Vector spectra_by_force(const sampling::Block& block, const Vector& counted) const {
    if (layout_.cages) return spectra(density(block, "layer_slide"), &LayerModes::amplitudes);
    Vector found = spectra(scaled(density(block, "layer_force"), 1 / temperature_),
                           &LayerModes::amplitudes_from_slope);
    for (std::size_t k = 0; k < found.size(); k += waves_.size()) found[k] = counted[k];
    return found;
  }

  // The torques are integrated in each layer, whose whole density comes from counting.
  Vector density_by_torque(const sampling::Block& block, const Vector& counted) const {
    if (layout_.cages) return density(block, "layer_turn");
    const Vector& torques = block["layer_torque"];
    const double scale = per_area_ / (temperature_ * block.orientations * waves_.thickness());
    const double all_angles = sum_of(bin_measure_);
    Vector found;
    for (std::ptrdiff_t first = 0; first < std::ssize(torques); first += finest.bins) {
      const auto layer = [&](const Vector& cells) {
        return Vector(cells.begin() + first, cells.begin() + first + finest.bins);
      };
      const double shift = (sum_of_products(layer(counted), bin_measure_) - 1) / all_angles;
      for (const double value : integral_.profile(layer(torques), scale))
        found.push_back(value + shift);
    }
    return found;
  }

  // Damping leaves ripples where the density is exactly zero. From the layer that begins at `first`
  // inwards, this clears the layers without any sample, and the angles that the wall keeps out.
  void clear_wall(Vector& values, const Estimates& sampled, std::ptrdiff_t first,
                  int stride) const {
    const Vector& counted = sampled.values[counting];
    std::vector<int> depths(finest.bins);  // of the cells without samples, in layers
    for (int bin = 0; bin < finest.bins; ++bin) {
      int& depth = depths[bin];
      while (depth < finest.layers && counted[first + depth * stride + bin] == 0) ++depth;
    }
    const int empty_layers = std::ranges::min(depths);
    for (int bin = 0; bin < finest.bins; ++bin) {
      const auto cell = [&](int layer) -> double& { return values[first + layer * stride + bin]; };
      double expected = 0;
      for (int layer = empty_layers; layer < depths[bin]; ++layer)
        expected += std::abs(cell(layer));
      expected *= measure[bin] * sampled.weight / per_area_;
      const int depth = expected > samples_missed_in_wall ? depths[bin] : empty_layers;
      for (int layer = 0; layer < depth; ++layer) cell(layer) = 0;
    }
  }

  // A band is a run of waves of one parity, with one mode of the angle. Symmetry often empties one
  // parity, or the sines of φ, so a band's neighbours are those of its own kind.
  void make_bands() {
    std::vector<Span> runs;
    for (const Span kind :
         {Span{0, waves_.even_modes()}, Span{waves_.even_modes(), waves_.size()}}) {
      for (std::size_t first = kind.first; first < kind.last; first = runs.back().last) {
        const std::size_t width = std::max(narrowest_band, (first - kind.first) / band_divisor);
        runs.push_back({first, first + 2 * width > kind.last ? kind.last : first + width});
      }
    }
    const auto is_odd = [&](std::ptrdiff_t run) { return runs[run].first >= waves_.even_modes(); };
    const std::ptrdiff_t rows = std::ssize(angles_.eigenvalues), count = std::ssize(runs);
    const std::ptrdiff_t step = layout_.grid.dimensions == 2 ? 2 : 1;
    for (std::ptrdiff_t m = 0; m < rows; ++m) {
      for (std::ptrdiff_t run = 0; run < count; ++run) {
        const std::size_t row = m * waves_.size();
        // The mode that is flat in both is fixed by the number of particles.
        add_band({std::max<std::size_t>(row + runs[run].first, 1), row + runs[run].last});
        auto& near = neighbours.emplace_back();
        for (const auto other_m : {m - step, m, m + step}) {
          for (const auto other : {run - 1, run, run + 1}) {
            if (other_m < 0 || other_m >= rows || other < 0 || other >= count) continue;
            if (is_odd(other) == is_odd(run)) near.push_back(other_m * count + other);
          }
        }
      }
    }
  }

  sampling::Layout layout_;
  double temperature_;
  bool has_walls_;
  LayerModes waves_;
  AngleModes angles_;  // with the flat mode in front
  TorqueIntegral integral_;
  Vector bin_measure_;
  double per_area_;  // particles, which is the integral of ρ
};

}  // namespace

std::unique_ptr<Space> joint_space(const sampling::Description& description,
                                   const sampling::Block& sample) {
  const double particles = sample.orientations / static_cast<double>(sample.samples);
  return std::make_unique<JointSpace>(description, particles);
}

}  // namespace torsamp::statistics
