// Hard bodies come with cages and without torques or forces. So the other observables only count
// them, and this one then adds the mean over each cage to the channels that hold torques:
//
// - `internal` gets the contact torque, which is kT times the density at each end of the cage.
// - `external` gets the field's torque.
// - `order_torque` and `harmonic_torque` get λ kT ⟨g⟩, which is the mean of t·Rg over a cage.
//
// `cage` holds the expected count in each bin. With layers, `layer_slide` and `layer_turn` hold the
// expected count in each cell, from the cages along the last axis and in angle. They take the
// places of `layer_force` and `layer_torque`.
#include <memory>
#include <numbers>
#include <stdexcept>

#include "sampling/angles.hpp"
#include "sampling/cages/density.hpp"
#include "sampling/cages/running_sum.hpp"
#include "sampling/harmonics.hpp"
#include "sampling/observable.hpp"

namespace torsamp::sampling {
namespace {

/// The channels that cages add to; those that the layout lacks are empty.
struct CageChannels {
  explicit CageChannels(std::span<Channel> all) {
    const auto named = [&](std::string_view name) {
      const auto found = std::ranges::find(all, name, &Channel::name);
      return found == all.end() ? std::span<double>() : std::span(found->values);
    };
    cage = named("cage"), internal = named("internal"), external = named("external");
    order = named("order_torque"), harmonic = named("harmonic_torque");
    slide = named("layer_slide"), turn = named("layer_turn");
  }

  std::span<double> cage, internal, external, order, harmonic, slide, turn;
};

/// A cage on the line of the measured angle. `sense` is -1 if the body turns ahead as that falls.
struct MeasuredCage {
  double angle, sense, from, to;
};

class CageSpreader {
 public:
  CageSpreader(const Layout& layout, const Cages& cages)
      : layout_(layout),
        folding_(layout.grid),
        harmonics_(layout.degree),
        running_(layout.degree == 0 ? RunningSum::of(cages, layout) : std::nullopt) {
    int waves = highest_wave(cages.field.terms);
    for (const auto& product : cages.field.products) {
      waves = std::max(waves, highest_wave(product.terms));
    }
    // The nodes integrate far shorter waves than they interpolate.
    waves_ = std::max({waves + 1.0, 2.0, layout.degree / 3.0});
  }

  void add(const Sample& sample, const CageChannels& out) {
    const Cages& cages = *sample.laboratory.cages;
    const double kt = cages.temperature;
    Moments sums{};
    for (std::size_t i = 0; i < sample.measured.size(); ++i) {
      const MeasuredCage cage = measure(sample, i);
      const int layer = layout_.layers > 0 ? slide(sample.laboratory, i, cage, out) : 0;
      CageMeans means;
      if (!running_ || !running_->add(layer, cage.from, cage.to, means)) {
        means = add_in_any_field(sample, i, layer, cage, out);
      }
      for (std::size_t g = 0; g < sums.size(); ++g) sums[g] += means.moments[g];
      if (cages.ahead[i] == std::numbers::pi) continue;
      const Folding::Point start = folding_(cage.from), end = folding_(cage.to);
      out.internal[start.cell] += kt * start.sense * means.at_start;
      out.internal[end.cell] -= kt * end.sense * means.at_end;
    }
    if (running_) running_->flush(out.cage, out.external, out.turn);
    constexpr std::array<double, 6> in_plane{1, 1, 4, 4, 16, 16}, in_space{2, 6, 20};
    const auto& eigenvalues = layout_.grid.dimensions == 2 ? in_plane : in_space;
    for (std::size_t g = 0; g < eigenvalues.size(); ++g) {
      out.order[g] += eigenvalues[g] * kt * sums[g + 1];
    }
  }

 private:
  MeasuredCage measure(const Sample& sample, std::size_t i) const {
    const Cages& cages = *sample.laboratory.cages;
    const double back = std::max(cages.back[i], narrowest_cage);
    const double ahead = std::max(cages.ahead[i], narrowest_cage);
    if (layout_.grid.dimensions == 2) {
      const double phi = sample.measured.phi[i];
      return {phi, 1, phi - back, phi + ahead};
    }
    const auto [x, y, z] = at(sample.measured.u, i);
    const double theta = std::atan2(std::sqrt(x * x + y * y), z);
    // The director's frame may have its z axis along the pole or against it.
    const bool against = z * dot(at(sample.laboratory.u, i), at(cages.pole, i)) < 0;
    return against ? MeasuredCage{theta, -1, theta - ahead, theta + back}
                   : MeasuredCage{theta, 1, theta - back, theta + ahead};
  }

  /// Spreads the body over the layers, and returns its own.
  int slide(const Frame& frame, std::size_t i, const MeasuredCage& cage, const CageChannels& out) {
    const int axis = layout_.grid.dimensions - 1;
    const Cages& cages = *frame.cages;
    density_.fit_slide(cages, frame, i, axis, layout_.layers, cages.down[i], cages.up[i]);
    density_.spread(&out.slide[folding_(cage.angle).cell], layout_.grid.bins);
    return bin_of(fractional_part(frame.position[axis][i] / frame.box[axis]), layout_.layers);
  }

  CageMeans add_in_any_field(const Sample& sample, std::size_t i, int layer,
                             const MeasuredCage& cage, const CageChannels& out) {
    const Frame& frame = sample.laboratory;
    const Cages& cages = *frame.cages;
    const int axis = layout_.grid.dimensions - 1;
    const double height =
        frame.box[axis] * fractional_part(frame.position[axis][i] / frame.box[axis]);
    const Vec3 u = at(frame.u, i), tangent = at(cages.tangent, i);
    const auto energy = [&](double x) {
      const double c = std::cos(x - cage.angle), s = cage.sense * std::sin(x - cage.angle);
      return cages.energy(height, {c * u[0] + s * tangent[0], c * u[1] + s * tangent[1],
                                   c * u[2] + s * tangent[2]});
    };
    density_.fit(folding_, cage.from, cage.to, waves_, std::ref(energy));
    density_.spread(out.cage.data());
    if (!out.turn.empty()) density_.spread(&out.turn[layer * out.cage.size()]);

    // Here the field's torque is taken where the body is, as for soft bodies.
    constexpr double step = 1e-5;  // of a central difference, which is then good to about 1e-10
    const Folding::Point own = folding_(cage.angle);
    out.external[own.cell] += own.sense * cages.temperature *
                              (energy(cage.angle - step) - energy(cage.angle + step)) / (2 * step);

    CageMeans means{density_.at_start(), density_.at_end()};
    density_.for_each_node([&](double x, double chance) {
      const Moments moments = moments_at(layout_.grid, x);
      for (std::size_t g = 0; g < moments.size(); ++g) means.moments[g] += chance * moments[g];
    });
    if (layout_.degree > 0) add_harmonics(at(sample.measured.u, i), cages.temperature, out);
    return means;
  }

  void add_harmonics(const Vec3& u, double kt, const CageChannels& out) const {
    const double phi = std::atan2(u[1], u[0]), c = std::cos(phi), s = std::sin(phi);
    density_.for_each_node([&](double x, double chance) {
      const std::vector<double> values =
          harmonics_({std::sin(x) * c, std::sin(x) * s, std::cos(x)});
      for (int l = 1; l <= layout_.degree; ++l) {
        for (int k = harmonic_index(l, -l); k <= harmonic_index(l, l); ++k) {
          out.harmonic[k] += l * (l + 1) * kt * chance * values[k];
        }
      }
    });
  }

  Layout layout_;
  Folding folding_;
  Harmonics harmonics_;
  std::optional<RunningSum> running_;
  CageDensity density_;
  double waves_;
};

}  // namespace

Observable cage_means(const Layout& layout, std::vector<Observable> counters) {
  Observable all{.needs_positions = true};
  for (const Observable& counter : counters) {
    for (ChannelShape shape : counter.channels) {
      if (shape.name == "layer_force") shape.name = "layer_slide";
      if (shape.name == "layer_torque") shape.name = "layer_turn";
      all.channels.push_back(std::move(shape));
    }
  }
  all.channels.push_back({"cage", {static_cast<std::size_t>(layout.grid.bins)}});
  // The tables wait for the first frame, which brings the field.
  all.add = [layout, counters = std::move(counters), spreader = std::optional<CageSpreader>()](
                const Sample& sample, std::span<Channel> channels) mutable {
    if (sample.laboratory.cages == nullptr) throw std::logic_error("a frame has no cages");
    Channel* own = channels.data();
    for (const Observable& counter : counters) {
      counter.add(sample, {own, counter.channels.size()});
      own += counter.channels.size();
    }
    if (!spreader) spreader.emplace(layout, *sample.laboratory.cages);
    spreader->add(sample, CageChannels(channels));
  };
  return all;
}

}  // namespace torsamp::sampling
