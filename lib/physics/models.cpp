#include "physics/models.hpp"

// One line for each model's file.
// clang-format off
#define TORSAMP_MODELS(ADD) \
  ADD(rectangles)           \
  ADD(gay_berne)            \
  ADD(hard_rectangles)      \
  ADD(hard_spherocylinders)
// clang-format on

namespace torsamp::physics {

#define TORSAMP_DECLARE(name) CompiledModel name();
TORSAMP_MODELS(TORSAMP_DECLARE)

namespace {

/// The models as compiled for the chosen target.
std::vector<CompiledModel> all_models() {
#define TORSAMP_CALL(name) name(),
  return {TORSAMP_MODELS(TORSAMP_CALL) CompiledModel{{"ideal-2d", 2, study::Offers::nothing}},
          CompiledModel{{"ideal-3d", 3, study::Offers::nothing}}};
}

}  // namespace

const std::vector<study::Model>& models() {
  static const std::vector<study::Model> all = [] {
    std::vector<study::Model> list;
    for (const CompiledModel& model : all_models()) list.push_back(model.declaration);
    return list;
  }();
  return all;
}

CompiledModel model_of(const study::Study& study) {
  const auto found = std::ranges::find(models(), study.system.model, &study::Model::name);
  return all_models().at(found - models().begin());
}

std::unique_ptr<PairKernel> make_kernel(const study::Study& study) {
  return study.system.ideal ? nullptr : model_of(study).make_kernel(study);
}

Shape shape_of(const study::Study& study) {
  const auto kernel = make_kernel(study);
  Shape shape = kernel ? kernel->shape() : Shape{.softness = study.walls.sigma};
  if (study.dynamics.inertia > 0) shape.inertia = study.dynamics.inertia;
  return shape;
}

}  // namespace torsamp::physics
