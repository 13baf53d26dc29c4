#pragma once

#include <memory>

#include "physics/pairs/pair_kernel.hpp"
#include "physics/samplers/sampler.hpp"

namespace torsamp::physics {

/// What a model's file provides. models.cpp lists the files.
struct Model {
  study::Model declaration;  // its name, its keys and what it offers

  /// A ForceKernel if it offers forces. Refuses parameters that make no sense together.
  std::unique_ptr<PairKernel> (*make_kernel)(const study::Study&) = nullptr;

  std::unique_ptr<Simulation> (*make_sampler)(Origin) = make_sampler_by_method;

  /// For a model without forces: refuses a system.start in which bodies overlap.
  void (*check_start)(const study::Study&, const sampling::Field&) = nullptr;
};

Model model_of(const study::Study& study);

/// The study's model of pairs for the chosen target; null for an ideal model.
std::unique_ptr<PairKernel> make_kernel(const study::Study& study);

/// The bodies of an ideal model are points of unit inertia, whose softness is that of the walls.
inline Shape shape_of(const study::Study& study) {
  const auto kernel = make_kernel(study);
  return kernel ? kernel->shape() : Shape{.softness = study.walls.sigma};
}

}  // namespace torsamp::physics
