#include "physics/checks.hpp"

#include <algorithm>
#include <cmath>

#include "physics/field/expansion.hpp"
#include "physics/forces.hpp"
#include "physics/models.hpp"
#include "physics/split_forces.hpp"
#include "physics/starts/starts.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace torsamp::physics {
namespace {

void check_combinations(const study::Study& study) {
  if (study.system.pressure > 0 && study.sampling.layers > 0) {
    support::refuse(
        "system.pressure does not go with sampling.layers, which need a box of fixed size; run at "
        "the density that this pressure gives");
  }
  if (study.system.pressure > 0 && study.system.field_has_height) {
    support::refuse(
        "system.pressure does not go with a system.field that depends on the height, since the "
        "pressure then varies through the box");
  }
  if (study.dynamics.substeps > 1) {
    SplitForces::check(study);
    if (study.system.pressure > 0) {
      support::refuse(
          "system.pressure does not go with dynamics.substeps; run at the density that this "
          "pressure gives");
    }
  }
  if (study.sampling.about_director && study.system.particles < 3) {
    support::refuse(
        "sampling.frame: a particle's director is that of the others, which needs system.particles "
        "of at least 3");
  }
}

void check_box(const study::Study& study, const Shape& shape) {
  const sampling::Box box = box_of(study);
  const char* key = study.system.density > 0 ? "system.density" : "system.particles";
  // Centres may come up to a wall that acts on centres, so the bodies stick out of the box.
  sampling::Box filled = box;
  if (study.walls.potential == study::Walls::Potential::lj93)
    filled.edges[study.system.dimensions - 1] += shape.length;
  const double room = filled.volume() / shape.volume;
  if (!study.system.start && !study.system.ideal && study.system.particles > room) {
    support::refuse("{}: {} bodies cannot fit into system.box, which holds at most {}", key,
                    study.system.particles, std::floor(room));
  }
  if (const auto fault = box_fault(box, shape, study.dynamics.precision); !fault.empty()) {
    support::refuse(
        "system.box: {}{}", fault,
        study.system.density > 0 ? "; system.particles and system.density set its size" : "");
  }
}

sampling::Walls walls_of(const study::Study& study, const Shape& shape) {
  const auto [potential, epsilon, sigma, cutoff] = study.walls;
  if (!study.walls.exist()) return {};
  if (potential == study::Walls::Potential::lj93) {
    return {
        .exist = true, .x3 = -epsilon, .x9 = 2 * epsilon / 15, .sigma = sigma, .cutoff = cutoff};
  }
  if (study.system.offers == study::Offers::overlaps_and_cages)
    return {.exist = true, .outline = shape.outline};
  return {
      .exist = true, .x12 = epsilon, .sigma = sigma, .cutoff = cutoff, .outline = shape.outline};
}

void check_walls(const study::Study& study, const sampling::Walls& walls) {
  const int last = study.system.dimensions - 1;
  const double edge = study.system.box[last];
  // At this gap a wall's force is some hundreds of ε/σ, and a shorter cutoff would let bodies
  // through.
  const double least_gap = 0.7 * walls.sigma;
  if (walls.cutoff < least_gap) {
    support::refuse(
        "walls.cutoff is {:g}, which cuts off the walls' repulsion; it is a length, and must be at "
        "least {:g}",
        walls.cutoff, least_gap);
  }
  const double thinnest = std::min(walls.outline.extent(0), walls.outline.extent(1));
  if (edge <= 2 * (thinnest + least_gap)) {
    support::refuse("system.box: no body fits between the walls; its last edge must be over {:g}",
                    2 * (thinnest + least_gap));
  }
  const auto& start = study.system.start;
  for (std::size_t i = 0; start && i < start->size(); ++i) {
    if (const double height = start->row(i)[last]; height <= 0 || height >= edge) {
      support::refuse(
          "system.start: particle {} is at {} = {:g}, outside the walls at 0 and {:g}; particles "
          "count from 0",
          i, "xyz"[last], height, edge);
    }
  }
}

}  // namespace

std::string box_fault(const sampling::Box& box, const Shape& shape, study::Precision precision) {
  if (shape.cutoff == 0) return "";
  // Pairs see positions to 2^-32 of an edge in single precision.
  const bool mixed = precision == study::Precision::mixed;
  const double longest = (mixed ? 1e5 : 1e9) * shape.softness;
  for (int axis = 0; axis < 3 && box[axis] > 0; ++axis) {
    if (box.periodic[axis] && 2 * shape.cutoff > box[axis]) {
      return fmt::format(
          "the model's cutoff, {:g}, is over half of the edge {:g}; every periodic edge must be at "
          "least {:g}",
          shape.cutoff, box[axis], 2 * shape.cutoff);
    }
    if (box[axis] > longest) {
      return fmt::format("an edge over {:g} blurs the positions of these bodies{}", longest,
                         mixed ? "; set dynamics.precision to double" : "");
    }
  }
  return "";
}

sampling::Field check(const study::Study& study) {
  const study::System& system = study.system;
  const Shape shape = shape_of(study);
  check_combinations(study);
  check_box(study, shape);

  sampling::Field field;
  if (!system.field_has_height)
    field = expand_field(system.field, system.dimensions, study.sampling.polar);
  if (study.feels_height()) {
    field.walls = walls_of(study, shape);
    field.axis = system.dimensions - 1;
    field.edge = system.box[field.axis];
  }
  if (study.walls.exist()) check_walls(study, field.walls);
  if (system.field_has_height) expand_with_height(system.field, study.sampling.polar, field);

  if (system.start || system.aligned)
    support::require_memory(estimated_memory(study), "system.start");
  if (system.aligned) aligned_start(study, field.walls, 0);
  if (system.start) {
    const auto check_start = model_of(study).check_start;
    check_start != nullptr ? check_start(study, field) : void(forces_at_start(study, field));
  }
  return field;
}

}  // namespace torsamp::physics
