#include "physics/description.hpp"

#include "physics/bodies/bodies.hpp"
#include "physics/simulation.hpp"

namespace torsamp::physics {

sampling::Layout layout_of(const study::Study& study) {
  const study::Sampling& plan = study.sampling;
  const auto symmetry = plan.polar ? sampling::Symmetry::polar : sampling::Symmetry::head_tail;
  return {.grid = {study.system.dimensions, symmetry, plan.bins},
          .degree = plan.degree,
          .director_fold = plan.about_director ? plan.director_fold : 0,
          .layers = plan.layers,
          .cages = study.system.offers == study::Offers::overlaps_and_cages};
}

sampling::Description describe(const study::Study& study) {
  sampling::Description description;
  description.layout = layout_of(study);
  description.temperature = study.system.temperature;
  description.interval = static_cast<double>(study.sampling.interval) * study.dynamics.time_step;
  description.time_unit = study.dynamics.method == study::Method::monte_carlo ? "sweeps" : "tau";
  description.shortest = study.sampling.shortest;
  description.has_energy = !description.layout.cages;
  description.ideal = study.system.ideal;
  description.box = box_of(study);
  description.field = check(study);
  description.physics = study.physics;
  description.provenance = study.resolved;
  if (study.sampling.layers > 0 && !description.field.depends_on_height()) {
    description.warnings.emplace_back(
        "nothing pins the layers: without walls or a field that depends on the height, any "
        "layering "
        "drifts, and its average over time and replicas is flat");
  }
  return description;
}

}  // namespace torsamp::physics
