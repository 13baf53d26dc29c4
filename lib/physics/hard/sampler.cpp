// Monte Carlo for hard bodies. A sample holds their cages, and the pressure that follows from them.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "physics/description.hpp"
#include "physics/hard/hard_kernel.hpp"
#include "physics/hard/wall_cages.hpp"
#include "physics/models.hpp"
#include "physics/samplers/monte_carlo.hpp"
#include "sampling/angles.hpp"
#include "sampling/cages/density.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

// Without layers, one body in so many is slid for a sample's pressure, and they take turns. Slides
// then add under a third to the cost of a sample.
constexpr std::size_t bodies_per_slide = 4;

/// A hard model's kernel, with cells of its own.
struct HardBodies {
  explicit HardBodies(const study::Study& study)
      : kernel(static_cast<HardKernel*>(make_kernel(study).release())) {}

  void look_at(const Bodies& bodies) {
    cells.sort(bodies, padded_reach(kernel->shape(), bodies.periods()));
    kernel->anchor(bodies, cells);
  }

  std::optional<std::size_t> overlapping(const Bodies& bodies) {
    look_at(bodies);
    return kernel->overlapping(cells);
  }

  std::unique_ptr<HardKernel> kernel;
  Cells cells;
};

class HardMonteCarlo final : public MonteCarlo {
 public:
  explicit HardMonteCarlo(Origin& origin)
      : MonteCarlo(origin),
        hard_(origin.study),
        layout_(layout_of(origin.study)),
        interval_(origin.study.sampling.interval),
        is_layered_(origin.study.feels_height() || layout_.layers > 0),
        cages_(origin.field, origin.study.system.temperature) {
    static_cast<HardKernel*>(sweeper_.kernel())->vouch();
    const std::size_t size = bodies_.size();
    frame_.resize(size);
    frame_.cages = &cages_;
    for (auto* column : {&cages_.back, &cages_.ahead, &cages_.down, &cages_.up})
      column->resize(size);
    for (auto& component : frame_.force) component.resize(size);
    slides_.down.resize(size);
    slides_.up.resize(size);
  }

  const sampling::Frame& observe() override {
    const std::size_t size = bodies_.size();
    frame_.box = bodies_.box;
    for (int k = 0; k < bodies_.dimensions; ++k) {
      frame_.position[k].assign(bodies_[k], bodies_[k] + size);
      std::copy_n(bodies_[Bodies::u + k], size, frame_.u[k].data());
    }
    if (bodies_.dimensions == 2) std::copy_n(bodies_[Bodies::phi], size, frame_.phi.data());

    hard_.look_at(bodies_);
    cages_.aim(frame_, layout_);
    hard_.kernel->turn(hard_.cells, cages_.tangent, cages_.back.data(), cages_.ahead.data());
    narrow_by_walls(hard_.kernel->shape().outline, frame_, bodies_.last_axis(), cages_);
    const auto sample = static_cast<std::size_t>(step_ / interval_);
    slide(sample);
    if (layout_.layers > 0) cage_in_slabs(sample);
    frame_.pressure = pressure();
    return frame_;
  }

 private:
  double pair_energy(const Bodies& bodies) override {
    return hard_.overlapping(bodies) ? HUGE_VAL : 0;
  }

  /// Slides bodies either way, up to a limit. A wider one costs more, and pays only in layers.
  void slide(std::size_t sample) {
    const Shape& shape = hard_.kernel->shape();
    const std::size_t dimensions = bodies_.dimensions;
    const int axis = is_layered_ ? bodies_.last_axis() : static_cast<int>(sample % dimensions);
    slides_.axis = axis;
    slides_.limit = layout_.layers > 0 ? shape.cutoff : shape.softness;
    slides_.stride = layout_.layers > 0 ? 1 : bodies_per_slide;
    slides_.first = sample / dimensions % slides_.stride;
    for (std::size_t i = slides_.first; i < bodies_.size(); i += slides_.stride) {
      slides_.down[i] = slides_.up[i] = {slides_.limit, 0};
    }
    stop_at_walls(shape.outline, frame_, slides_);
    hard_.kernel->slide(hard_.cells, slides_);
  }

  /// A cage must be the same from every point inside it, which a limit about the body is not. So
  /// the box is cut into slabs, and a body stays in its own. Where their faces lie differs between
  /// bodies and samples, so that they leave no marks, but never depends on a position.
  void cage_in_slabs(std::size_t sample) {
    using sampling::fractional_part;
    constexpr std::size_t cycle = 1'000'003;  // a prime; it keeps the product below exact enough
    const double edge = bodies_.box[slides_.axis], slab = edge / std::ceil(edge / slides_.limit);
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      const double offset = std::numbers::phi * static_cast<double>((sample + i) % cycle);
      const double below =
          slab * fractional_part(bodies_[slides_.axis][i] / slab + fractional_part(offset));
      cages_.down[i] = std::min(slides_.down[i].distance, below);
      cages_.up[i] = std::min(slides_.up[i].distance, slab - below);
    }
  }

  /// The mean force of the contact at the lower or upper end of a slide, over kT, is the body's
  /// density there. It is taken given that the body is within the limit of that end.
  double contact_force(std::size_t i, bool is_lower) {
    const double near = (is_lower ? slides_.down : slides_.up)[i].distance;
    const double far =
        std::min((is_lower ? slides_.up : slides_.down)[i].distance, slides_.limit - near);
    const double edge = bodies_.box[slides_.axis];
    if (cages_.field.products.empty())
      return 1 / std::max(near + far, sampling::narrowest_cage * edge);
    density_.fit_slide(cages_, frame_, i, slides_.axis, 1, is_lower ? near : far,
                       is_lower ? far : near);
    return (is_lower ? density_.at_start() : density_.at_end()) / edge;
  }

  /// The virial theorem along the axis of the slides: P V = N kT + Σ lever × force.
  double pressure() {
    double virial = 0;
    for (std::size_t i = slides_.first; i < bodies_.size(); i += slides_.stride) {
      if (slides_.down[i].lever != 0) virial += slides_.down[i].lever * contact_force(i, true);
      if (slides_.up[i].lever != 0) virial += slides_.up[i].lever * contact_force(i, false);
    }
    const double per_pair = 0.5;  // each is met from both of its bodies
    return cages_.temperature * (bodies_.size() + per_pair * slides_.stride * virial) /
           bodies_.box.volume();
  }

  HardBodies hard_;
  sampling::Layout layout_;
  std::int64_t interval_;
  bool is_layered_;  // so that the pressure is that along the last axis
  sampling::Cages cages_;
  sampling::Frame frame_;
  Slides slides_;
  sampling::CageDensity density_;
};

}  // namespace

std::unique_ptr<Simulation> make_hard_sampler(Origin origin) {
  return std::make_unique<HardMonteCarlo>(origin);
}

void refuse_soft_walls(const study::Study& study) {
  if (study.walls.potential != study::Walls::Potential::lj93) return;
  support::refuse("walls.potential: lj93 is a soft wall, and {} takes only hard ones; use contact",
                  study.system.model);
}

void refuse_overlapping_start(const study::Study& study, const sampling::Field& field) {
  const Bodies bodies(study, study.system.start.value().values);
  Columns energies(1, bodies.size());
  ExternalField({.walls = field.walls}).energies(bodies, energies[0]);
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    if (std::isfinite(energies[0][i])) continue;
    support::refuse("system.start: particle {} overlaps or touches a wall; particles count from 0",
                    i);
  }
  if (const auto body = HardBodies(study).overlapping(bodies)) {
    support::refuse("system.start: particle {} overlaps or touches another; particles count from 0",
                    *body);
  }
}

}  // namespace torsamp::physics
