#include "physics/models.hpp"

#include "physics/simulation.hpp"
#include "support/error.hpp"

// One line for each file in potentials/.
// clang-format off
#define TORSAMP_POTENTIALS(ADD) \
  ADD(rectangles)               \
  ADD(gay_berne)
// clang-format on

namespace torsamp::physics {

#define TORSAMP_DECLARE(name) Potential name();
TORSAMP_POTENTIALS(TORSAMP_DECLARE)

namespace {

std::vector<Potential> potentials() {
#define TORSAMP_CALL(name) name(),
  return {TORSAMP_POTENTIALS(TORSAMP_CALL)};
}

}  // namespace

const std::vector<study::Model>& models() {
  static const std::vector<study::Model> all = [] {
    std::vector<study::Model> list;
    for (const Potential& potential : potentials()) {
      list.push_back(potential.model);
      list.back().dimensions = potential.dimensions;
    }
    list.push_back({.name = "ideal-2d", .dimensions = 2, .ideal = true});
    list.push_back({.name = "ideal-3d", .dimensions = 3, .ideal = true});
    return list;
  }();
  return all;
}

std::unique_ptr<PairKernel> make_kernel(const study::Study& study) {
  if (study.system.ideal) return nullptr;
  for (const Potential& potential : potentials()) {
    if (potential.model.name == study.system.model) return potential.make(study);
  }
  support::refuse("system.model: there is no model named {}", study.system.model);
}

}  // namespace torsamp::physics
